package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
)

// cluster is the name of one of a site's clusters, or empty for that of this machine.
type cluster string

// clusterFile is in an array's folder, and names the cluster that took the array.
const clusterFile = "cluster"

// requestedClusters returns those among which sbatch chooses. Of its two variables it reads SLURM_CLUSTERS last.
func requestedClusters() string {
	return cmp.Or(os.Getenv("SLURM_CLUSTERS"), os.Getenv("SBATCH_CLUSTERS"))
}

func splitClusters(list string) (clusters []cluster) {
	for name := range strings.SplitSeq(list, ",") {
		clusters = append(clusters, cluster(name))
	}
	return clusters
}

func recordClusters(folder, list string) error {
	return format.WriteFileAtomic(filepath.Join(folder, clusterFile), []byte(list+"\n"))
}

// clustersOf returns where the array of a folder may be. Without a record, that is wherever sbatch would send it now.
func clustersOf(folder string) ([]cluster, error) {
	list, err := os.ReadFile(filepath.Join(folder, clusterFile))
	if errors.Is(err, os.ErrNotExist) {
		return splitClusters(requestedClusters()), nil
	}
	return splitClusters(strings.TrimSpace(string(list))), err
}

// call runs one of Slurm's commands on the cluster, and returns its output.
func (c cluster) call(ctx context.Context, input, name string, arguments ...string) (string, error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, name, arguments...)
	cmd.Stdin = strings.NewReader(input)
	cmd.Stderr = &complaint
	cmd.Env = slices.DeleteFunc(os.Environ(), misleads)
	if c != "" {
		cmd.Env = append(cmd.Env, "SLURM_CLUSTERS="+string(c))
		name += " on the cluster " + string(c)
	}
	output, err := cmd.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("this machine has no Slurm: %w", err)
	case err != nil:
		return "", fmt.Errorf("%s failed: %s", name, cmp.Or(strings.TrimSpace(complaint.String()), err.Error()))
	}
	return string(output), nil
}

// misleads tells the user's defaults that would hide jobs, lead to another cluster, or keep sbatch from returning.
func misleads(variable string) bool {
	prefixes := []string{"SQUEUE_", "SCANCEL_", "SLURM_CLUSTERS=", "SBATCH_CLUSTERS=", "SBATCH_WAIT="}
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
}
