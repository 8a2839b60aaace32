package plugins_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/internal/sectorkit/generate"
	"github.com/branchprice/bp/internal/testenv"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/oracles/oracletest"
	"github.com/branchprice/bp/plugins"
	"github.com/branchprice/bp/plugins/host"
	"github.com/branchprice/bp/plugins/sectorplugin"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
	"github.com/branchprice/bp/stabilizers"
)

// TestMain makes this executable a plugin with every built-in component.
func TestMain(m *testing.M) {
	if os.Getenv("BP_PLUGIN") == "" {
		os.Exit(m.Run())
	}
	var components []plugins.Component
	for _, oracle := range append(oracles.All(), idle()) {
		components = append(components, sectorplugin.Oracle(oracle))
	}
	for _, stabilizer := range stabilizers.All() {
		components = append(components, plugins.Stabilizer(stabilizer))
	}
	for _, rule := range branching.All() {
		components = append(components, plugins.BranchingRule(rule))
	}
	plugins.Serve(components...)
}

func idle() framework.Component[sector.Oracle] {
	return framework.Define("idle", "", func() sector.Oracle {
		return framework.OracleFunc[sector.Problem, sector.Sector](func(context.Context, *sector.Problem) (sector.Answer, error) {
			return sector.Answer{}, nil
		})
	})
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func load(t testing.TB, path string) *sector.Registry {
	t.Helper()
	plugin, err := host.Load(context.Background(), path, host.Options{Restarts: -1})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(plugin.Close)
	registry := &sector.Registry{}
	if err := host.Register(plugin, sectorplugin.Codec(), registry); err != nil {
		t.Fatal(err)
	}
	return registry
}

func builtins(t testing.TB) *sector.Registry { return load(t, must(os.Executable())) }

func python(t testing.TB) *sector.Registry {
	t.Setenv("PYTHONPATH", testenv.PythonPath(t))
	testenv.DependOn(t, "testdata")
	return load(t, "testdata/everything.py")
}

func thesis(vertices int, seed uint64) *sector.Instance {
	return must(generate.Thesis(context.Background(), vertices, generate.Options{Seed: seed, Resources: 2}))
}

func list[T any](items ...T) []T { return items }

// course is what two searches share only if each step went the same way.
func course(r *sector.Result) string {
	s := r.Stats
	return fmt.Sprintf("%s at %v after %d nodes, %d rounds, %d pivots, %d columns, %d probes, %d cuts, %d fixed and %d lists",
		r.Status, r.Value, s.Nodes, s.Iterations, s.Pivots, s.Columns, s.Probes, s.Cuts, s.Fixed, s.Enumerations)
}

func TestOraclesPassTheKitOverTheWire(t *testing.T) {
	served := builtins(t)
	for _, name := range []string{"auto", "bb-steep-bc", "dp-all"} {
		if err := oracletest.Check(must(served.Oracles.Get(name)), oracletest.Trials(60)); err != nil {
			t.Error(err)
		}
	}
}

func TestASearchIsTheSameOverTheWire(t *testing.T) {
	served, own := builtins(t), presets.Registry()
	var seen framework.Stats
	for name, choose := range map[string]func(*sector.Registry, *sector.Settings){
		"oracle": func(r *sector.Registry, s *sector.Settings) { s.Oracles = list(must(r.Oracles.Get("auto"))) },
		"stages": func(r *sector.Registry, s *sector.Settings) {
			s.Oracles = list(must(r.Oracles.Get("greedy")), must(r.Oracles.Get("auto")))
		},
		"strong":      func(r *sector.Registry, s *sector.Settings) { s.Branching = must(r.Branching.Get("strong")) },
		"pseudo-cost": func(r *sector.Registry, s *sector.Settings) { s.Branching = must(r.Branching.Get("pseudo-cost")) },
		"stabilizers": func(r *sector.Registry, s *sector.Settings) {
			for i, stabilizer := range s.Stabilizers {
				s.Stabilizers[i] = must(r.Stabilizers.Get(stabilizer.Name))
			}
		},
		"aggregation": func(r *sector.Registry, s *sector.Settings) {
			s.Stabilizers = list(must(must(r.Stabilizers.Get("wentges")).With(map[string]any{"alpha": 0.2, "auto": false})), must(r.Stabilizers.Get("dca-exact")))
		},
	} {
		for i, objective := range list(sector.Median, sector.Radius) {
			solve := func(r *sector.Registry) *sector.Result {
				settings := presets.Default()
				settings.Heuristics, settings.NodeLimit = settings.Heuristics[:1], 12
				choose(r, &settings)
				return must(sector.Solve(t.Context(), thesis(24, uint64(i)), objective, settings))
			}
			want, got := solve(own), solve(served)
			seen.Add(got.Stats)
			if course(got) != course(want) {
				t.Errorf("%s, %s:\n%s, but in process\n%s", name, objective, course(got), course(want))
			}
		}
	}
	if seen.Probes == 0 || seen.Cuts == 0 || seen.Fixed == 0 || seen.Enumerations == 0 || seen.Aggregation.Calls == 0 {
		t.Errorf("some call never crossed: %+v", seen)
	}
}

// A plugin prices minimum loads if it says so. It can never price a diameter, but it may be a stage before auto.
func TestPluginsAndThePlanningRules(t *testing.T) {
	served, own := builtins(t), presets.Default().Oracles
	in := thesis(14, 1)
	in.Partition, in.MinSectors, in.Vertices[0].Weight = true, 2, new(sector.DecimalOf(3))
	in.Resources[0].Minimum = sector.DecimalOf(0.6 * in.Resources[0].Capacity.Float64())
	for _, test := range []struct {
		oracle    string
		objective sector.Objective
		refused   bool
	}{{"auto", sector.Median, false}, {"dp-all", sector.Median, true}, {"auto", sector.Diameter, true}} {
		settings := presets.Default()
		settings.Heuristics = nil
		want := must(sector.Solve(t.Context(), in, test.objective, settings))
		settings.Oracles = list(must(served.Oracles.Get(test.oracle)))
		got, err := sector.Solve(t.Context(), in, test.objective, settings)
		if (err != nil) != test.refused || err != nil && !strings.Contains(err.Error(), "does not support") {
			t.Fatalf("%+v: got the error %v", test, err)
		}
		if test.refused {
			settings.Oracles = append(settings.Oracles, own...)
			got = must(sector.Solve(t.Context(), in, test.objective, settings))
		}
		if got.Status != framework.Optimal || got.Value != want.Value {
			t.Errorf("%+v: got %s at %v, want %v", test, got.Status, got.Value, want.Value)
		}
	}
}

func TestThreadsAndEveryObjective(t *testing.T) {
	served, in := builtins(t), thesis(20, 3)
	for _, objective := range list(sector.Median, sector.Radius, sector.Center) {
		settings := presets.Default()
		settings.Heuristics = settings.Heuristics[:1]
		want := must(sector.Solve(t.Context(), in, objective, settings))
		settings.Threads, settings.Oracles = 3, list(must(served.Oracles.Get("auto")))
		settings.Branching, settings.Stabilizers[2] = must(served.Branching.Get("strong")), must(served.Stabilizers.Get("wentges"))
		if got := must(sector.Solve(t.Context(), in, objective, settings)); got.Status != framework.Optimal || math.Abs(got.Value-want.Value) > 1e-6*want.Value {
			t.Errorf("%s: %s, want %v", objective, course(got), want.Value)
		}
	}
}

// The first round's trees are several times the 4 MiB that gRPC takes by default.
func TestAThousandVertices(t *testing.T) {
	in := must(generate.Roads(1000, 0, generate.Options{Resources: 2, Sectors: 4}))
	bounds := func(oracle framework.Component[sector.Oracle]) (rounds []string) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		settings := presets.Thesis(sector.Median)
		settings.Oracles = list(oracle)
		settings.Observers = list(framework.Observer{AfterRound: func(_ framework.RoundReport, p framework.Progress) {
			rounds = append(rounds, fmt.Sprint(p.Stats.Columns, p.Stats.OracleWork))
			if len(rounds) == 2 {
				cancel()
			}
		}})
		must(sector.Solve(ctx, in, sector.Median, settings))
		return rounds
	}
	if testing.Short() {
		t.Skip("it is large")
	}
	if got, want := bounds(must(builtins(t).Oracles.Get("greedy"))), bounds(oracles.Greedy()); len(got) != 2 || !slices.Equal(got, want) {
		t.Errorf("columns and work by round: %q, but in process %q", got, want)
	}
}

func TestRefusals(t *testing.T) {
	served := builtins(t)
	if _, err := must(served.Stabilizers.Get("dca-reduced")).New(); err == nil || !strings.Contains(err.Error(), "cannot run in a plugin") {
		t.Errorf("a MasterReducer gave %v", err)
	}
	if _, err := must(must(served.Stabilizers.Get("wentges")).With(map[string]any{"alpha": 7})).New(); err == nil || !strings.Contains(err.Error(), "alpha is 7") {
		t.Errorf("a parameter out of range gave %v", err)
	}
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.Contains(cause, "sector.Sector.padded") {
			t.Errorf("a codec that would drop a field gave %s", cause)
		}
	}()
	plugins.GobCodec[int, []sector.Sector]("lossy/1")
}

func TestEveryCallReachesPython(t *testing.T) {
	served := python(t)
	want := []framework.Parameter{{Name: "flag", Help: "a switch", Value: true}, {Name: "count", Value: 2}, {Name: "share", Value: 1.0}, {Name: "word", Value: "é"}}
	if got := must(served.Oracles.Get("listing")); got.Summary != "every sector" || !slices.Equal(got.Parameters, want) {
		t.Errorf("%q has the parameters %#v", got.Summary, got.Parameters)
	}
	for _, err := range list(
		oracletest.Check(must(served.Oracles.Get("listing")), oracletest.Trials(9)),
		oracletest.Check(must(served.Oracles.Get("batching")), oracletest.Trials(9)),
		frameworktest.CheckStabilizer(must(served.Stabilizers.Get("busy")), frameworktest.Trials(12)),
		frameworktest.CheckBranchingRule(must(served.Branching.Get("probing")), frameworktest.Trials(40)),
	) {
		if err != nil {
			t.Error(err)
		}
	}
	// The script keeps the names of the calls that it has had, and gives them as this component's error.
	const calls = "box branch close duals enumerate fix learn price_batch priced probe reset select start"
	if _, err := must(served.Branching.Get("report")).New(); err == nil || !strings.Contains(err.Error(), calls) {
		t.Errorf("want the calls %s, got %v", calls, err)
	}
}
