package spec

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
)

var thorough = flag.Int("thorough", 1, "multiply the number of random instances by this")

func seeds(full int) int {
	if testing.Short() {
		return max(1, full/8)
	}
	return full * *thorough
}

// session runs bp on one instance, in a folder of its own.
type session struct {
	*testing.T
	in        *sector.Instance
	objective sector.Objective
	folder    string
}

func newSession(t *testing.T, seed int) session {
	s := session{t, sectortest.RandomRuled(seed), sector.Objectives()[seed/2%len(sector.Objectives())], t.TempDir()}
	if err := writeInstanceFile(s.path("in.json"), s.in, nil); err != nil {
		t.Fatal(err)
	}
	return s
}

func (s session) path(name string) string { return filepath.Join(s.folder, name) }

func (s session) bp(args ...string) (code int, output string) {
	var out bytes.Buffer
	code = driver.Execute(Sectorization(), append(args, "--objective", string(s.objective)), &out, &out)
	return code, out.String()
}

type answer struct {
	Status  string
	Value   float64
	Sectors []struct{ Vertices []string }
	Details details
}

// solve leaves the result in result.json.
func (s session) solve(flags ...string) (a answer) {
	s.Helper()
	code, output := s.bp(slices.Concat([]string{s.path("in.json"), "--quiet", "-o", s.path("result.json")}, flags)...)
	text, err := os.ReadFile(s.path("result.json"))
	if err == nil {
		err = json.Unmarshal(text, &a)
	}
	if err != nil || code != 0 && code != 3 {
		s.Fatalf("%s, %s, %q: exit code %d, %v\n%s", s.in.Name, s.objective, flags, code, err, output)
	}
	return a
}

func near(a, b float64) bool { return math.Abs(a-b) <= 2e-6*max(a, b) }

// least returns 0 sectors if no number has a cover.
func (s session) least(share func(*sector.Instance) error) (sectors int, optimum float64) {
	for count := 1; count <= len(s.in.Vertices); count++ {
		in := *s.in
		in.MaxSectors, in.Resources = count, slices.Clone(in.Resources)
		if err := share(&in); err != nil {
			s.Fatal(err)
		}
		if optimum, feasible := sectortest.Optimum(&in, s.objective); feasible {
			return count, optimum
		}
	}
	return 0, 0
}

func TestLeastAgainstBruteForce(t *testing.T) {
	t.Parallel()
	found := map[int]bool{}
	for seed := range seeds(30) {
		s, flags := newSession(t, seed), []string{"--sectors", "least"}
		share := func(*sector.Instance) error { return nil }
		switch {
		case len(s.in.Resources) == 0 || seed%5 > 1:
		case seed%5 == 0:
			flags, share = append(flags, "--slack", "20%"), func(in *sector.Instance) error { return in.SetSlack(sector.DecimalOf(0.2)) }
		default:
			flags, share = append(flags, "--balance", "30%"), func(in *sector.Instance) error { return in.SetBalance(sector.DecimalOf(0.3)) }
		}
		sectors, optimum := s.least(share)
		found[sectors] = true
		got := s.solve(append(flags, "--json")...)
		if want := map[bool]string{true: "optimal", false: "infeasible"}[sectors > 0]; got.Status != want || len(got.Sectors) != sectors || !near(got.Value, optimum) {
			t.Errorf("%s, %s, %q: got %+v, want %d sectors at %v", s.in.Name, s.objective, flags, got, sectors, optimum)
		}
		if code, output := s.bp("verify", s.path("in.json"), s.path("result.json")); sectors > 0 && (code != 0 || !got.Details.Least.Proved) {
			t.Errorf("%s, %q: %+v\n%s", s.in.Name, flags, got.Details.Least, output)
		}
	}
	if len(found) < 3 {
		t.Errorf("the instances are too alike: %v", found)
	}
}

func TestAdviceGivesACover(t *testing.T) {
	t.Parallel()
	followed := 0
	for seed := range seeds(12) {
		s := newSession(t, seed)
		if _, feasible := sectortest.Optimum(s.in, s.objective); feasible {
			continue
		}
		for _, advice := range s.solve().Details.Advice {
			if strings.Contains(advice.Change, "centre") { // No flag lifts a file's rules for centres.
				continue
			}
			followed++
			if got := s.solve(strings.Fields(strings.Join(advice.Flags, " ") + " --json --gap 100%")...); got.Sectors == nil || got.Status == "infeasible" {
				t.Errorf("%s, %s: %s gives no cover", s.in.Name, s.objective, advice.Change)
			}
		}
	}
	if followed == 0 {
		t.Error("there was no advice")
	}
}

func TestOwnOutputsAreReadBack(t *testing.T) {
	t.Parallel()
	names := []string{"plan.csv", "plan.units.csv", "plan.geojson", "plan.xlsx", "plan.gpkg"}
	for seed := range seeds(8) {
		s := newSession(t, seed)
		flags := []string{"--json"}
		for _, name := range names {
			flags = append(flags, "-o", s.path(name))
		}
		if s.solve(flags...).Status != "optimal" {
			continue
		}
		_, want := s.bp("verify", s.path("in.json"), s.path("result.json"))
		for _, name := range names {
			code, got := s.bp("verify", s.path("in.json"), s.path(name))
			// A GeoPackage has a layer of streets too, and a warning says that it is not read.
			if _, rest, warned := strings.Cut(got, "plan with --units streets\n"); warned && name == "plan.gpkg" {
				got = rest
			}
			if code != 0 || got != want {
				t.Errorf("%s, %s: got\n%s\nwant\n%s", s.in.Name, name, got, want)
			}
		}
	}
}

// A table of an optimal partition is a cover at the same cost, whichever centres are chosen for it.
func TestTheBestCentersAreChosen(t *testing.T) {
	t.Parallel()
	for seed := range seeds(24) {
		s := newSession(t, seed)
		best := s.solve("--partition", "--json")
		if best.Status != "optimal" {
			continue
		}
		table := "id,sector\n"
		for k, one := range best.Sectors {
			for _, id := range one.Vertices {
				table += fmt.Sprintf("%s,round %d\n", strconv.Quote(id), k)
			}
		}
		if err := os.WriteFile(s.path("today.csv"), []byte(table), 0o666); err != nil {
			t.Fatal(err)
		}
		start := s.solve("--partition", "--json", "--start", s.path("today.csv")).Details.Start
		if len(start.Broken) > 0 || !near(start.Value, best.Value) {
			t.Errorf("%s, %s: the table is read as %+v, but its optimum is %v", s.in.Name, s.objective, start, best.Value)
		}
	}
}
