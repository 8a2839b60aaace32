package framework_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/branchprice/bp/framework"
)

type knobs struct {
	Depth  int     `param:"depth" help:"how deep"`
	Weight float64 `param:"weight" help:"how heavy"`
	Eager  bool    `param:"eager" help:"whether to hurry"`
	Order  string  `param:"order" help:"what goes first"`
}

var defaultKnobs = knobs{Depth: 2, Weight: 0.5, Order: "best"}

func gadget() framework.Component[knobs] {
	return framework.DefineWith("gadget", "", defaultKnobs, func(k knobs) (knobs, error) {
		if k.Depth < 0 {
			return k, errors.New("depth is negative")
		}
		return k, nil
	})
}

func TestWithChangesACopy(t *testing.T) {
	original := gadget()
	if want := (framework.Parameter{Name: "weight", Help: "how heavy", Value: 0.5}); original.Parameters[1] != want {
		t.Errorf("got %v, want %v", original.Parameters[1], want)
	}
	for want, values := range map[knobs]map[string]any{
		defaultKnobs:          nil,
		{7, 3, true, "last"}:  {"depth": int64(7), "weight": int64(3), "eager": true, "order": "last"},
		{4, 1, false, "best"}: {"depth": 4.0, "weight": 1},
	} {
		changed, err := original.With(values)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := changed.New(); got != want || err != nil {
			t.Errorf("%v gave %v (%v), want %v", values, got, err, want)
		}
	}
	if got, _ := original.New(); got != defaultKnobs {
		t.Errorf("the original has become %v", got)
	}
}

func TestFaultyParameters(t *testing.T) {
	for want, values := range map[string]map[string]any{
		"weight":                    {"wieght": 1},
		"depth takes a whole":       {"depth": 1.5},
		"not 1e+300":                {"depth": 1e300},
		"weight takes a number":     {"weight": math.NaN()},
		"eager takes true":          {"eager": "yes"},
		"order takes a string":      {"order": nil},
		"gadget: depth is negative": {"depth": -1},
	} {
		c, err := gadget().With(values)
		if err == nil {
			_, err = c.New()
		}
		wantError(t, err, "gadget", want)
	}
}

func TestDefineWithRefusesAFieldWithoutAName(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("there was no panic")
		}
	}()
	framework.DefineWith("gadget", "", struct{ Depth int }{}, func(struct{ Depth int }) (int, error) { return 0, nil })
}

func TestRegistry(t *testing.T) {
	var registry framework.Registry[problem, int]
	catalog := &registry.Oracles
	if err := catalog.Add(slices.Concat(guesser(), exact())...); err != nil {
		t.Fatal(err)
	}
	wantError(t, catalog.Add(exact()...), `"list" is in use`)
	wantError(t, catalog.Add(framework.Component[oracle]{Name: "bare"}), "bare", "Build")
	wantError(t, catalog.Add(framework.Component[oracle]{Build: exact()[0].Build}), "needs a name")
	clear(catalog.All())
	if names := catalog.Names(); !slices.Equal(names, []string{"mine", "list"}) {
		t.Errorf("the names are %v", names)
	}
	if c, err := catalog.Get("list"); err != nil || c.Name != "list" {
		t.Errorf("got %q (%v)", c.Name, err)
	}
	_, err := catalog.Get("lisst")
	wantError(t, err, "lisst", "list")
	_, err = registry.Engines.Get("list")
	wantError(t, err, "list")
}

func TestInChangesACopy(t *testing.T) {
	plain := framework.Define("one", "", func() int { return 1 })
	if marked := plain.In(framework.Variant); marked.Group != framework.Variant || plain.Group != framework.Standard {
		t.Errorf("got the groups %d and %d", marked.Group, plain.Group)
	}
}
