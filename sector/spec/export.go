package spec

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/compact"
)

func exportCommand() driver.Command {
	return driver.Command{
		Use:   "export INSTANCE --output FILE.mps",
		Short: "Write the compact model for a MIP solver, as .mps or .lp",
		Example: `  bp export village.json --output village.mps
  bp export village.json --objective radius --method compact-weak --output weak.lp`,
		Args:     []string{"INSTANCE"},
		Settings: append([]string{"output", "method", "objective"}, instanceOptionNames()...),
		Help: map[string]string{
			"output": "write the model to `FILE.mps` or FILE.lp; repeatable",
			"method": "write the model of this `NAME`: compact (default) or compact-weak",
		},
		Run: export,
	}
}

func checkExport(call driver.Call) error {
	if call.Given("method") && call.Method != compactMethod && call.Method != weakMethod {
		return errors.New("--method: only compact and compact-weak have a model to export; for the master of price, solve with --write-master")
	}
	if overridesOf(call.Options).Least {
		return errLeastNeedsSearch
	}
	if call.Outputs == nil {
		return errors.New("missing --output FILE.mps or --output FILE.lp")
	}
	for _, path := range call.Outputs {
		if kind := modelFormat(path); kind != compact.MPS && kind != compact.LP {
			return fmt.Errorf("--output %s: the name must end in .mps or .lp", path)
		}
	}
	return call.CheckOutputs(files(call.Args[0], call.Options)...)
}

func modelFormat(path string) compact.Format {
	return compact.Format(strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), "."))
}

func export(call driver.Call) error {
	if err := checkExport(call); err != nil {
		return driver.BadInput(err)
	}
	path := call.Args[0]
	data, err := readData(call.Source(path))
	if err == nil {
		err = override(call.Source(path), data)
	}
	if err != nil {
		return driver.BadInput(err)
	}
	var warnings []string
	for _, output := range call.Outputs {
		var model bytes.Buffer
		warnings, err = compact.Export(&model, modelFormat(output), data.Instance, objectiveOf(call.Options), call.Method == weakMethod)
		if errors.Is(err, sector.ErrInstance) {
			return driver.BadInput(fmt.Errorf("%s: %w", path, err))
		}
		if err == nil {
			err = format.WriteFileAtomic(output, model.Bytes())
		}
		if err != nil {
			return err
		}
	}
	for _, warning := range warnings {
		call.Warn(path + ": " + warning)
	}
	return nil
}

// Export implements [driver.Exporter].
func (in *instance) Export(out io.Writer, format string) error {
	if in.changes.Least {
		return errLeastNeedsSearch
	}
	return compact.Write(out, compact.Format(format), in.Instance, in.objective, in.source.Method == weakMethod)
}

// Import implements [driver.Exporter].
func (in *instance) Import(values map[string]float64) (solution, error) {
	sectors, err := sectorsOf(values, in.Instance)
	return *sector.AsSolution(sectors), err
}

// sectorsOf reads the variables x_i_j, whose names docs/compact.md describes.
func sectorsOf(solution map[string]float64, in *sector.Instance) ([]sector.Sector, error) {
	byID := map[string]int{}
	for v, vertex := range in.Vertices {
		byID[vertex.ID] = v
	}
	vertex := func(label string) (int, bool) {
		if _, place, numbered := strings.Cut(label, "."); numbered {
			n, err := strconv.Atoi(place)
			return n - 1, err == nil && 1 <= n && n <= len(in.Vertices)
		}
		v, known := byID[label]
		return v, known
	}
	members := map[int][]int{}
	for _, name := range slices.Sorted(maps.Keys(solution)) {
		pair, assigns := strings.CutPrefix(name, "x_")
		if !assigns || solution[name] < 0.5 {
			continue
		}
		first, second, _ := strings.Cut(pair, "_")
		member, knownMember := vertex(first)
		center, knownCenter := vertex(second)
		if !knownMember || !knownCenter {
			return nil, fmt.Errorf("the model has no variable %.64q", name)
		}
		members[center] = append(members[center], member)
	}
	if len(members) == 0 {
		return nil, errors.New("it claims a cover, but its solution sets no variable x_i_j")
	}
	var sectors []sector.Sector
	for _, center := range slices.Sorted(maps.Keys(members)) {
		slices.Sort(members[center])
		sectors = append(sectors, sector.Sector{Center: center, Vertices: members[center]})
	}
	return sectors, nil
}
