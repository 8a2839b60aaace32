package sector_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
	"github.com/branchprice/bp/stabilizers"
)

func list[T any](items ...T) []T { return items }

func with[T any](c framework.Component[T], values map[string]any) framework.Component[T] {
	c, err := c.With(values)
	if err != nil {
		panic(err)
	}
	return c
}

// bare has no technique but an oracle that supports them all.
func bare() sector.Settings {
	return sector.Settings{Oracles: list(oracles.Auto()), Stabilizers: list(stabilizers.Multi()), Branching: branching.MostFractional()}
}

// These make a component work on instances that it would leave alone.
func eagerCuts() framework.Component[sector.Separator] {
	return with(sector.TripleCuts(), map[string]any{"size": 1000, "violation": 0.01, "gain": 1e-9})
}

func eagerVolume(patience float64) framework.Component[framework.Stabilizer] {
	return eagerStart(stabilizers.Volume(), patience)
}

func eagerStart(starter framework.Component[framework.Stabilizer], patience float64) framework.Component[framework.Stabilizer] {
	c := with(starter, map[string]any{"min-rows": 0, "patience": patience, "steps": 60})
	build := c.Build
	c.Build = func(parameters []framework.Parameter) (framework.Stabilizer, error) {
		built, err := build(parameters)
		return &firstNodes{built.(framework.WarmStarter), 12}, err
	}
	return c
}

// firstNodes leaves all later nodes to the master. Estimates alone make large trees even of tiny instances.
type firstNodes struct {
	framework.WarmStarter
	left int
}

func (f *firstNodes) Start(ctx context.Context, opening *framework.Opening) (framework.WarmStart, error) {
	f.left--
	if f.left < 0 {
		return framework.WarmStart{Patience: math.Inf(1)}, nil
	}
	return f.WarmStarter.Start(ctx, opening)
}

func eagerBox() framework.Component[framework.Stabilizer] {
	return with(stabilizers.Box(), map[string]any{"min-rows": 0})
}

// everything is the default with every technique forced on.
func everything(patience float64, threads int) sector.Settings {
	s := presets.Default()
	s.Stabilizers = list(eagerVolume(patience), eagerBox(), stabilizers.Wentges(), stabilizers.Multi())
	s.Branching, s.Separators = branching.Strong(), list(eagerCuts())
	s.PartialPricing, s.Fixing, s.Enumeration, s.Threads = true, true, true, threads
	return s
}

// preferring branches on a family whenever it can.
type preferring string

func prefer(family string) framework.Component[framework.BranchingRule] {
	return framework.Define("prefer", "", func() framework.BranchingRule { return preferring(family) })
}

func (p preferring) Branch(_ context.Context, node *framework.Node) (framework.Split, error) {
	k := slices.IndexFunc(node.Candidates, func(c framework.Candidate) bool { return c.Quantity.Family == string(p) })
	return node.Candidates[max(k, 0)].Split(), nil
}

// tally counts what searches did, by name.
type tally struct {
	sync.Mutex
	counts map[string]int
	// maxEffort, unless it is 0, interrupts a search.
	maxEffort float64
}

func (t *tally) add(what string, n int) {
	t.Lock()
	defer t.Unlock()
	if t.counts == nil {
		t.counts = map[string]int{}
	}
	t.counts[what] += n
}

// Search counts the columns that pay for a radius beyond their farthest member.
func (t *tally) Search(_ context.Context, scope framework.Scope[sector.Problem, sector.Sector], relaxation framework.Relaxation[sector.Sector]) error {
	if relaxation == nil {
		return nil
	}
	model := scope.Model().(*sector.Model)
	for _, use := range relaxation.Solution().Columns {
		if model.Radius(use.Column) > model.Radius(sector.Sector{Center: use.Block, Vertices: use.Column.Vertices}) {
			t.add("padding", 1)
		}
	}
	return nil
}

func (t *tally) solve(tt *testing.T, name string, in *sector.Instance, objective sector.Objective, s sector.Settings) *sector.Result {
	tt.Helper()
	solved := map[int]bool{} // the nodes that had a round of column generation
	s.Heuristics = append(slices.Clip(s.Heuristics), framework.Define("tally", "", func() sector.Heuristic { return t }))
	ctx, cancel := context.WithCancel(tt.Context())
	defer cancel()
	s.Observers = list(framework.Observer{
		AfterStep: func(framework.Progress) { t.add("steps", 1) },
		AfterRound: func(r framework.RoundReport, p framework.Progress) {
			solved[r.Node] = true
			if t.maxEffort > 0 && p.Stats.Effort > t.maxEffort {
				cancel()
			}
		},
		AfterNode: func(n framework.NodeReport, _ framework.Progress) {
			t.add(n.Decision.Quantity.Family, 1)
			if n.Fate == framework.Branched {
				t.add("branches", 1)
				if !solved[n.ID] {
					t.add("branches on an estimate", 1)
				}
			}
		},
	})
	result, err := sector.Solve(ctx, in, objective, s)
	if err != nil {
		tt.Fatalf("%s, %s: %v", name, objective, err)
	}
	t.add("cuts", result.Stats.Cuts)
	t.add("fixing", result.Stats.Fixed)
	t.add("enumeration", result.Stats.Enumerations)
	t.add("probes", result.Stats.Probes)
	return result
}

// known is an instance with its optimum.
type known struct {
	*sector.Instance
	cost     float64
	feasible bool
}

// fractional holds, for each objective, small instances that plain branch-and-price cannot finish at a root.
var fractional = map[sector.Objective]func() []known{}

func init() {
	for _, objective := range sector.Objectives() {
		fractional[objective] = sync.OnceValue(func() (found []known) {
			count := 8
			if testing.Short() {
				count = 1
			}
			for seed := 0; len(found) < count && seed < 1000; seed++ {
				in, branches, s := sectortest.RandomGraph(seed, 9+seed%3), 0, presets.Thesis(objective)
				s.Observers = list(framework.Observer{AfterNode: func(n framework.NodeReport, _ framework.Progress) {
					if n.Fate == framework.Branched {
						branches++
					}
				}})
				if _, err := sector.Solve(context.Background(), in, objective, s); err != nil || branches >= 3 {
					cost, feasible := sectortest.Optimum(in, objective)
					found = append(found, known{in, cost, feasible})
				}
			}
			return found
		})
	}
}

func fewFractional(objective sector.Objective) []known {
	all := fractional[objective]()
	return all[:min(len(all), 4)]
}

func TestEachTechniqueAgreesWithBruteForce(t *testing.T) {
	type settings = sector.Settings
	type technique struct {
		name   string
		change func(*settings)
		// does lists what must happen; a tally names it.
		does []string
	}
	unaided := func(s *settings, patience float64, threads int) {
		*s = everything(patience, threads)
		s.Heuristics = nil // which would leave the tree little to do
	}
	common := []technique{
		{"none", func(*settings) {}, list("branches")},
		{"partial pricing", func(s *settings) { s.PartialPricing = true }, list("branches")},
		{"fixing", func(s *settings) { s.Fixing = true }, list("branches", "fixing")},
		{"enumeration", func(s *settings) { s.Enumeration = true }, list("branches", "enumeration")},
		{"cuts", func(s *settings) { s.Separators = list(eagerCuts()) }, list("cuts")},
		{"cuts after greedy", func(s *settings) { s.Separators, s.Oracles = list(eagerCuts()), list(oracles.Greedy(), oracles.Auto()) }, list("cuts")},
		{"cuts after dp", func(s *settings) { s.Separators, s.Oracles = list(eagerCuts()), list(oracles.DP(), oracles.Auto()) }, list("branches")},
		{"strong", func(s *settings) { s.Branching = branching.Strong() }, list("probes")},
		{"pseudo-cost", func(s *settings) { s.Branching = branching.PseudoCost() }, list("branches")},
		{"depth first", func(s *settings) { s.NodeOrder = branching.DepthFirst() }, list("branches")},
		{"volume", func(s *settings) { s.Stabilizers = append(s.Stabilizers, eagerVolume(-1)) }, list("steps", "branches")},
		{"volume without patience", func(s *settings) { s.Stabilizers = append(s.Stabilizers, eagerVolume(0)) }, list("branches on an estimate")},
		{"box", func(s *settings) { s.Stabilizers = append(s.Stabilizers, eagerBox()) }, list("branches")},
		{"block", func(s *settings) { s.Branching = prefer("block") }, list("block")},
		{"centers", func(s *settings) { s.Branching = prefer("centers") }, list("centers")},
		{"within", func(s *settings) { s.Branching = prefer("within") }, list("within")},
		{"threads", func(s *settings) { s.Threads = 3 }, list("branches")},
		{"all", func(s *settings) { unaided(s, -1, 1) }, list("steps", "cuts", "fixing", "enumeration")},
		{"all on threads", func(s *settings) { unaided(s, -1, 3) }, list("steps", "cuts", "fixing", "enumeration")},
		{"all on estimates", func(s *settings) { unaided(s, 0, 2) }, list("branches on an estimate", "fixing", "enumeration")},
		{"all with heuristics", func(s *settings) { *s = everything(0.5, 1) }, list("steps")},
	}
	padded := []technique{
		{"radii", func(s *settings) { s.Branching = prefer("radius") }, list("radius", "padding")},
		{"radii and fixing", func(s *settings) { s.Branching, s.Fixing = prefer("radius"), true }, list("padding", "fixing")},
		{"radii and enumeration", func(s *settings) { s.Branching, s.Enumeration = prefer("radius"), true }, list("padding", "enumeration")},
		{"radii and cuts", func(s *settings) { s.Branching, s.Separators = prefer("radius"), list(eagerCuts()) }, list("radius", "cuts")},
		{"radii with the thesis's oracle", func(s *settings) { s.Branching, s.Oracles = prefer("radius"), list(oracles.BBSteepBR()) }, list("padding")},
		{"radii with dp", func(s *settings) { s.Branching, s.Oracles = prefer("radius"), list(oracles.DPAll()) }, list("padding")},
	}
	for _, objective := range sector.Objectives() {
		techniques := common
		if objective == sector.Radius {
			techniques = slices.Concat(common, padded)
		}
		for _, technique := range techniques {
			t.Run(fmt.Sprintf("%s/%s", objective, technique.name), func(t *testing.T) {
				s, seen := bare(), &tally{}
				technique.change(&s)
				for _, in := range fractional[objective]() {
					// Fixing and enumeration start at the root under a cutoff, and have the least room if it is the optimum.
					cutoffs := []*float64{nil, &in.cost, new(1.15 * in.cost)}
					if testing.Short() {
						cutoffs = cutoffs[1:2]
					}
					for _, cutoff := range cutoffs {
						s.Cutoff = cutoff
						if in.feasible || s.Cutoff == nil {
							requireOptimum(t, in.Name, seen.solve(t, in.Name, in.Instance, objective, s), in.cost, in.feasible)
						}
					}
					s.Cutoff = new(in.cost * (1 - 1e-5))
					if in.feasible && !testing.Short() {
						requireOptimum(t, in.Name+" below its optimum", seen.solve(t, in.Name, in.Instance, objective, s), 0, false)
					}
				}
				for _, what := range technique.does {
					if seen.counts[what] == 0 && !testing.Short() {
						t.Errorf("no search had %s: %v", what, seen.counts)
					}
				}
			})
		}
	}
}

func TestEverythingOnAwkwardInstances(t *testing.T) {
	for seed := range scaled(300) {
		in, objective := sectortest.RandomInstance(1000+seed), sector.Objectives()[seed%3]
		cost, feasible := sectortest.Optimum(in, objective)
		for _, patience := range []float64{-1, 0} {
			s := everything(patience, 1+seed%2)
			if seed%4 < 2 {
				s.Heuristics = nil
			}
			name := fmt.Sprintf("%s, %s, patience %g", in.Name, objective, patience)
			requireOptimum(t, name, solve(t, name, in, objective, s), cost, feasible)
		}
	}
}
