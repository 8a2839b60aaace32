//go:build system

package systemtest

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const study = `format = "bp-campaign/1"
time-limit = "60s"
instances = [{generate = "thesis", vertices = [20, 25], seeds = "1-5"}, {generate = "roads", vertices = 40, seeds = "1-10"}]
settings = [{name = "default"}, {name = "dp-all", oracle = "dp-all"}, {name = "wentges", stab = "wentges"}]
slurm.runs-per-task = 3
`

// long cannot be proved within its limit.
const long = `format = "bp-campaign/1"
time-limit = "6s"
instances = [{generate = "thesis", vertices = 300}]
settings = [{checkpoint-every = "0.5s"}]
`

// lab is a folder with the campaigns, beside a cluster.
type lab struct {
	*testing.T
	folder, cluster string
}

func (l lab) command(name string, arguments ...string) *exec.Cmd {
	cmd := exec.CommandContext(l.Context(), name, arguments...)
	cmd.Dir, cmd.Env = l.folder, append(os.Environ(), l.cluster)
	return cmd
}

func (l lab) bench(code int, line string) string {
	l.Helper()
	cmd := l.command(inProject(l, "bp"), strings.Fields("bench "+line)...)
	output, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != code {
		l.Fatalf("bp bench %s: %v\n%s", line, err, output)
	}
	return string(output)
}

func (l lab) read(pattern string) string {
	l.Helper()
	text, err := os.ReadFile(strings.Join(glob(l.folder, pattern), " and "))
	check(l.T, err)
	return string(text)
}

func TestCampaigns(t *testing.T) {
	t.Parallel()
	folder, cluster := filepath.Join(t.TempDir(), "Ann's study"), startCluster(t)
	check(t, os.Mkdir(folder, 0o777))
	check(t, os.WriteFile(filepath.Join(folder, "study.toml"), []byte(study), 0o666))
	check(t, os.WriteFile(filepath.Join(folder, "long.toml"), []byte(long), 0o666))
	t.Run("interrupted, here and on Slurm", func(t *testing.T) { interruptBoth(lab{t, folder, cluster}) })
	t.Run("suspended and held", func(t *testing.T) { suspendAndHold(lab{t, folder, cluster}) })
	t.Run("pre-empted", func(t *testing.T) { preempt(lab{t, folder, cluster}) })
}

func interruptBoth(l lab) {
	done := func(dir string) int { return len(glob(l.folder, dir+"/runs/*.json")) }
	rest := func(dir string) string {
		if done(dir) == 60 {
			l.Fatal("the campaign ended before it was interrupted")
		}
		return fmt.Sprintf(" %d of 60 runs to make", 60-done(dir))
	}

	here := l.command(inProject(l, "bp"), "bench", "study.toml", "--dir=here", "--jobs=2")
	check(l.T, here.Start())
	await(l.T, "half of the runs", func() bool { return done("here") >= 30 })
	check(l.T, here.Process.Signal(os.Interrupt))
	err := here.Wait()
	if here.ProcessState.ExitCode() != 130 {
		l.Fatal(err)
	}
	missing := rest("here")
	wantCounts(l.T, l.bench(0, "study.toml --dir=here"), map[string]int{missing: 1, `^all +\S+ +20 +20\b`: 3})

	// Twenty tasks need three arrays, and the last is held back.
	wantCounts(l.T, l.bench(0, "study.toml --dir=there --slurm --sbatch=--hold"), map[string]int{`submitted 24 runs`: 2, `submitted 12 runs`: 1})
	wantCounts(l.T, l.bench(0, "status study.toml --dir=there"), map[string]int{`^0 of 60 runs done; 20 tasks waiting \(JobHeld`: 1})
	wantCounts(l.T, l.bench(0, "study.toml --dir=there --slurm"), map[string]int{`submitted`: 0})
	wantCounts(l.T, l.bench(2, "study.toml --dir=there"), map[string]int{`has jobs on Slurm`: 1})
	check(l.T, l.command("scontrol", "release", "1,2").Run())
	await(l.T, "half of the runs", func() bool { return done("there") >= 30 })
	wantCounts(l.T, l.bench(0, "cancel study.toml --dir=there"), map[string]int{`cancelled [1-9]`: 1})
	await(l.T, "the jobs to end", func() bool { return !strings.Contains(l.bench(0, "status study.toml --dir=there"), "task") })
	wantCounts(l.T, l.bench(0, "collect study.toml --dir=there"), map[string]int{`^unfinished`: 1})
	missing = rest("there")
	wantCounts(l.T, l.bench(0, "study.toml --dir=there --slurm --wait"), map[string]int{missing: 1, `^all +\S+ +20 +20\b`: 3})

	if here, there := l.read("here/values.csv"), l.read("there/values.csv"); here != there {
		l.Errorf("here:\n%s\non Slurm:\n%s", here, there)
	}
}

func suspendAndHold(l lab) {
	const campaign = "long.toml --dir=held"
	shows := func(state string) func() bool {
		return func() bool { return strings.Contains(l.bench(0, "status "+campaign), state) }
	}
	_, job, _ := strings.Cut(l.bench(0, campaign+" --slurm --time-limit=60"), "as job ")
	job = strings.Fields(job)[0]
	await(l.T, "the task to run", shows("1 task running"))
	check(l.T, l.command("scontrol", "suspend", job).Run())
	wantCounts(l.T, l.bench(1, campaign+" --slurm --time-limit=60 --wait"), map[string]int{`1 task suspended`: 1, `submitted`: 0})
	check(l.T, l.command("scontrol", "resume", job).Run())
	check(l.T, l.command("scontrol", "requeuehold", "State=SpecialExit", job).Run())
	wantCounts(l.T, l.bench(1, campaign+" --slurm --time-limit=60 --wait"), map[string]int{`1 task held \(SPECIAL_EXIT`: 1, `submitted`: 0})
	wantCounts(l.T, l.bench(0, "cancel "+campaign), map[string]int{`cancelled 1 task`: 1})
	await(l.T, "the job to end", shows("1 not on Slurm"))
}

func preempt(l lab) {
	wantCounts(l.T, l.bench(1, "long.toml --slurm --sbatch=--partition=none"), map[string]int{`sbatch failed: .*partition`: 1})
	l.bench(0, "long.toml --slurm")
	await(l.T, "a checkpoint", func() bool { return glob(l.folder, "long.results/work/*/checkpoint") != nil })
	check(l.T, l.command("sbatch", "--partition=urgent", "--cpus-per-task=4", "--wrap=true").Run())
	wantCounts(l.T, l.bench(0, "long.toml --slurm --wait"), map[string]int{`submitted`: 0})
	var record struct {
		Resumed int
		Machine struct{ Job string }
		Result  struct {
			Seconds float64
			Stats   struct {
				Total float64 `json:"total_seconds"`
			}
		}
	}
	check(l.T, json.Unmarshal([]byte(l.read("long.results/runs/*.json")), &record))
	if record.Resumed != 1 || record.Machine.Job == "" || record.Result.Stats.Total <= record.Result.Seconds {
		l.Errorf("it did not go on from its checkpoint: %+v", record)
	}
}

func TestTheShippedCampaignsAreSound(t *testing.T) {
	t.Parallel()
	files := glob(inProject(t, "campaigns"), "*.toml")
	if len(files) == 0 {
		t.Fatal("there are none")
	}
	for _, file := range files {
		bp(t, t.TempDir(), 0, "bench", file, "--dry-run")
	}
}

func TestTheCampaignGuide(t *testing.T) {
	t.Parallel()
	guide, err := os.ReadFile(inProject(t, "docs/campaigns.md"))
	check(t, err)
	_, file, _ := strings.Cut(string(guide), "```toml\n")
	file, _, _ = strings.Cut(file, "```")
	folder := t.TempDir()
	check(t, os.WriteFile(filepath.Join(folder, "study.toml"), []byte(file), 0o666))
	wantCounts(t, follow(t, "docs/campaigns.md", folder), map[string]int{`^30 of 30 runs done`: 1, `^all .* 6 +6 +6 +0 `: 10})
}
