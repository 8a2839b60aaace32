package compact_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/internal/testenv"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/compact"
)

var thorough = flag.Int("thorough", 1, "multiply the number of random instances by this")

func TestMain(m *testing.M) {
	testenv.UseLocalHiGHS()
	os.Exit(m.Run())
}

func seeds(full int) int {
	if testing.Short() {
		return max(1, full/8)
	}
	return full * *thorough
}

// trial is one model of an instance, with the answer of brute force.
type trial struct {
	*testing.T
	in        *sector.Instance
	objective sector.Objective
	weak      bool
	optimum   float64 // +Inf if there is no cover
}

// trials returns one for each model. Those of the diameter are slow, so only the smaller instances get them unless the run is thorough.
func trials(t *testing.T, in *sector.Instance) (all []trial) {
	for _, objective := range sector.Objectives() {
		if objective == sector.Diameter && *thorough == 1 && (len(in.Vertices) > 6 || testing.Short()) {
			continue
		}
		optimum, feasible := sectortest.Optimum(in, objective)
		if !feasible {
			optimum = math.Inf(1)
		}
		all = append(all, trial{t, in, objective, false, optimum})
		if objective == sector.Radius || objective == sector.Diameter {
			all = append(all, trial{t, in, objective, true, optimum})
		}
	}
	return all
}

func (c trial) String() string {
	return fmt.Sprintf("%s, %s, weak %v, optimum %v", c.in.Name, c.objective, c.weak, c.optimum)
}

// solve checks all that a result claims, however the search was stopped.
func (c trial) solve(settings compact.Settings) *sector.Result {
	c.Helper()
	settings.Weak = c.weak
	result, err := compact.Solve(c.Context(), c.in, c.objective, settings)
	if err != nil {
		c.Fatalf("%v: %v", c, err)
	}
	cutoff := math.Inf(1)
	if settings.Cutoff != nil {
		cutoff = *settings.Cutoff
	}
	if err := c.judge(result, cutoff); err != nil {
		c.Errorf("%v, cutoff %v: %v: %+v", c, cutoff, err, result)
	}
	return result
}

func (c trial) judge(r *sector.Result, cutoff float64) error {
	exists := c.optimum <= cutoff && !math.IsInf(c.optimum, 1)
	switch {
	case r.Status == framework.Infeasible && (exists || r.Reason == ""):
		return errors.New("infeasible falsely, or without a reason")
	case r.Bound > c.optimum || r.RootBound > c.optimum*(1+1e-9):
		return errors.New("a bound is too high")
	case (r.Cover != nil) != (r.Status == framework.Optimal || r.Status == framework.Feasible):
		return errors.New("the status and the cover disagree")
	case r.Cover == nil:
		return nil
	case r.Status == framework.Optimal && !(r.Value-r.Bound <= framework.OptimalityGap*r.Value):
		return errors.New("optimal without a proof")
	}
	var sectors []sector.Sector
	for _, s := range r.Cover.Sectors {
		sectors = append(sectors, s.Sector)
	}
	cover, err := sector.Verify(c.in, c.objective, sectors)
	if err == nil && (cover.Cost != r.Value || r.Value > cutoff) {
		err = fmt.Errorf("the cover costs %v", cover.Cost)
	}
	return err
}

// prove is solve for a search that must end with a proof.
func (c trial) prove(settings compact.Settings) *sector.Result {
	c.Helper()
	result := c.solve(settings)
	if result.Stop != framework.Finished || result.Status != framework.Optimal && result.Status != framework.Infeasible {
		c.Errorf("%v: no proof: %+v", c, result)
	}
	return result
}

func decimal(t *testing.T, format string, values ...any) sector.Decimal {
	t.Helper()
	d, err := sector.ParseDecimal(fmt.Sprintf(format, values...))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-7*min(math.Abs(a), math.Abs(b)) }

func TestAgainstBruteForce(t *testing.T) {
	t.Parallel()
	count := map[framework.Status]int{}
	for seed := range seeds(56) {
		for _, c := range trials(t, sectortest.RandomInstance(seed)) {
			count[c.prove(compact.Settings{Seed: uint64(seed)}).Status]++
		}
	}
	if count[framework.Optimal] == 0 || count[framework.Infeasible] == 0 {
		t.Errorf("the instances are too alike: %v", count)
	}
}

func TestScalingTheLengthsKeepsTheCover(t *testing.T) {
	t.Parallel()
	for seed := range seeds(1) {
		var first []string
		for _, exponent := range []int{0, 6, -4} {
			in := sectortest.RandomGraph(seed, 6)
			for a, arc := range in.Arcs {
				in.Arcs[a].Length = decimal(t, "%ve%d", arc.Length, exponent)
			}
			for i, c := range trials(t, in) {
				var cover string
				if result := c.prove(compact.Settings{}); result.Cover != nil {
					for _, s := range result.Cover.Sectors {
						cover += fmt.Sprint(s.Sector)
					}
				}
				if exponent == 0 {
					first = append(first, cover)
				} else if cover != first[i] {
					t.Errorf("%v: lengths times 1e%d give %s, not %s", c, exponent, cover, first[i])
				}
			}
		}
	}
}

// The optimum may be far below the longest distance, and so within HiGHS's tolerance of other covers.
func TestLengthsOfManyMagnitudes(t *testing.T) {
	t.Parallel()
	for seed := range seeds(8) {
		in := sectortest.RandomGraph(seed, 7)
		in.MaxSectors += seed % 3
		step := []int{2, 4, 7, 12}[seed%4]
		for a, arc := range in.Arcs {
			in.Arcs[a].Length = decimal(t, "%ve%d", arc.Length, step*max(0, (a+seed)%5-2)-3)
		}
		for _, c := range trials(t, in) {
			c.prove(compact.Settings{})
		}
	}
}

// Whether a sector fits may hang on the last of many digits.
func TestDemandsOfManyDigits(t *testing.T) {
	t.Parallel()
	for seed := range seeds(4) {
		in := sectortest.RandomGraph(seed, 6)
		in.MaxSectors, in.Resources = 2+seed%2, in.Resources[:1]
		zeros := strings.Repeat("0", (5*seed+4)%16)
		for v := range in.Vertices {
			in.Vertices[v].Demand = []sector.Decimal{decimal(t, "1.%s%d", zeros, (v*v+seed/16)%7)}
		}
		in.Resources[0].Capacity = decimal(t, "3.%s%d", zeros, 3+seed%7)
		for _, c := range trials(t, in) {
			c.prove(compact.Settings{})
		}
	}
}

func TestCutoff(t *testing.T) {
	t.Parallel()
	for seed := range seeds(16) {
		for _, c := range trials(t, sectortest.RandomInstance(1e6+seed)) {
			for _, cutoff := range []float64{c.optimum, math.Nextafter(c.optimum, -1), c.optimum * float64(seed%4) / 2, -1} {
				if math.IsNaN(cutoff) {
					continue
				}
				result := c.prove(compact.Settings{Cutoff: &cutoff})
				if cutoff < c.optimum && c.optimum < math.Inf(1) && !strings.Contains(result.Reason, "cutoff") {
					t.Errorf("%v: the reason %q hides the cutoff %v", c, result.Reason, cutoff)
				}
			}
		}
	}
}

func TestRootOnly(t *testing.T) {
	t.Parallel()
	stopped, stronger := 0, 0
	for seed := range seeds(16) {
		var strong float64
		for _, c := range trials(t, sectortest.RandomGraph(seed, 8)) {
			result := c.solve(compact.Settings{RootOnly: true})
			if result.Status == framework.Infeasible {
				continue
			}
			if result.Stats.Nodes != 0 || math.IsNaN(result.RootBound) != (c.objective == sector.Center) ||
				result.Bound < result.RootBound*(1-1e-9) || (result.Stop == framework.RootSolved) == (result.Status == framework.Optimal) {
				t.Errorf("%v: %+v", c, result)
			}
			if result.Stop == framework.RootSolved {
				stopped++
			}
			switch {
			case !c.weak:
				strong = result.RootBound
			case near(result.RootBound, strong):
			case result.RootBound < strong:
				stronger++
			default:
				t.Errorf("%v: the weak model's bound %v beats %v", c, result.RootBound, strong)
			}
		}
	}
	if stopped == 0 || stronger == 0 {
		t.Errorf("%d runs stopped at the root, and the strong model was stronger in %d", stopped, stronger)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	good, broken := sectortest.RandomGraph(0, 5), sectortest.RandomGraph(0, 5)
	broken.Arcs[0].To = 99
	huge := sectortest.RandomGraph(0, 1500)
	huge.Arcs, huge.Metric = nil, sector.EuclideanFloor
	for _, c := range []struct {
		in        *sector.Instance
		objective sector.Objective
		settings  compact.Settings
		want      string
		blames    bool
	}{
		{broken, sector.Median, compact.Settings{}, "99", true},
		{huge, sector.Median, compact.Settings{}, "branch-and-price", true},
		{good, "raduis", compact.Settings{}, "radius", true},
		{good, sector.Median, compact.Settings{NodeLimit: -1}, "node limit", false},
		{good, sector.Median, compact.Settings{Threads: -1}, "threads", false},
		{good, sector.Median, compact.Settings{Gap: math.NaN()}, "gap", false},
		{good, sector.Median, compact.Settings{Cutoff: new(math.NaN())}, "cutoff", false},
	} {
		_, err := compact.Solve(t.Context(), c.in, c.objective, c.settings)
		if err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, sector.ErrInstance) != c.blames {
			t.Errorf("got %v, want an error about %q", err, c.want)
		}
	}
}
