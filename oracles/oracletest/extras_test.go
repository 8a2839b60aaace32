package oracletest

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/magnitude"
	"github.com/branchprice/bp/sector"
)

// able is brute force with every optional method. Each edit, if there is one, spoils its part.
type able struct {
	problem func(*sector.Problem)
	answer  func(*sector.Problem, *sector.Answer)
	// sectors spoils the list on which both Fix and Enumerate rest.
	sectors func(*sector.Problem, []sector.Sector) []sector.Sector
	fixing  func(*sector.Problem, *framework.Fixing)
	listing func(l *listing, limit int)
	// deaf hides the context's error.
	deaf bool
}

func (able) Supports(requirement string) bool { return requirement == sector.TripleRequirement }

func (o able) Price(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	p = (script{{p}}).clone()[0][0]
	if o.problem != nil {
		o.problem(p)
	}
	answer, err := BruteForce(ctx, p)
	if o.answer != nil {
		o.answer(p, &answer)
	}
	return answer, err
}

func (o able) all(ctx context.Context, p *sector.Problem) (sectors []sector.Sector, err error) {
	eachSector(ctx, p, func(nodes []int, profit float64) {
		if profit > p.Cutoff {
			sectors = append(sectors, p.Tree.Sector(nodes))
		}
	})
	if o.sectors != nil {
		sectors = o.sectors(p, sectors)
	}
	if o.deaf {
		return sectors, nil
	}
	return sectors, ctx.Err()
}

func (o able) Fix(ctx context.Context, p *sector.Problem) (framework.Fixing, error) {
	sectors, err := o.all(ctx, p)
	fixing := framework.Fixing{NoColumn: len(sectors) == 0}
	for _, v := range p.Tree.Vertex {
		if !slices.ContainsFunc(sectors, func(s sector.Sector) bool { return slices.Contains(s.Vertices, int(v)) }) {
			fixing.Zero = append(fixing.Zero, int(v))
		}
	}
	if o.fixing != nil {
		o.fixing(p, &fixing)
	}
	return fixing, err
}

func (o able) Enumerate(ctx context.Context, p *sector.Problem, limit int) (sector.Answer, bool, error) {
	sectors, err := o.all(ctx, p)
	l := listing{sectors, len(sectors) <= limit}
	if o.listing != nil {
		o.listing(&l, limit)
	}
	return sector.Answer{Columns: l.columns}, l.complete, err
}

// wrapped shows its inner oracle's methods only through Unwrap.
type wrapped struct{ sector.Oracle }

func (w wrapped) Unwrap() any { return w.Oracle }

func TestRightExtrasPass(t *testing.T) {
	for name, oracle := range map[string]able{
		"brute force":   {},
		"fixes nothing": {fixing: func(_ *sector.Problem, f *framework.Fixing) { *f = framework.Fixing{} }},
		"gives up":      {listing: func(l *listing, _ int) { *l = listing{} }},
		"is lazy in haste": {answer: func(p *sector.Problem, a *sector.Answer) {
			if p.Hasty {
				*a = sector.Answer{Proof: framework.ProfitAtMost(math.Inf(1))}
			}
		}},
	} {
		if err := Check(component(func() sector.Oracle { return oracle }), Trials(40)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestWrongExtrasAreCaught(t *testing.T) {
	for name, test := range map[string]struct {
		oracle able
		want   string
	}{
		"ignores triples": {able{problem: func(p *sector.Problem) { p.Triples = nil }}, "Triples:"},
		"charges a triple twice": {able{problem: func(p *sector.Problem) { p.Triples = append(p.Triples, p.Triples...) }},
			"false proof"},
		"reads two nodes of a triple": {able{problem: func(p *sector.Problem) {
			for i := range p.Triples {
				p.Triples[i].Nodes[2] = -1
			}
		}}, "Triples:"},
		"proves the cutoff in haste": {able{answer: func(p *sector.Problem, a *sector.Answer) {
			if p.Hasty {
				*a = sector.Answer{Proof: framework.ProfitAtMost(p.Cutoff)}
			}
		}}, "Hasty: true"},
		"fixes nodes for vertices": {able{fixing: func(p *sector.Problem, f *framework.Fixing) {
			for i, v := range f.Zero {
				f.Zero[i] = slices.Index(p.Tree.Vertex, int32(v))
			}
		}}, "Fix: false proof: it rules out"},
		"fixes a negative vertex": {able{fixing: func(_ *sector.Problem, f *framework.Fixing) { f.Zero = []int{-1} }}, "is negative"},
		"closes a centre that loses any vertex": {able{fixing: func(_ *sector.Problem, f *framework.Fixing) { f.NoColumn = len(f.Zero) > 0 }},
			"Fix: false proof: it denies"},
		"changes the problem in Fix": {able{fixing: func(p *sector.Problem, _ *framework.Fixing) { slices.Sort(p.Forced) }}, "changed the problem"},
		"panics in Fix":              {able{fixing: func(p *sector.Problem, _ *framework.Fixing) { _ = p.Capacity[0] }}, "Fix: it panicked"},
		"drops the sectors just above the cutoff": {able{sectors: func(p *sector.Problem, all []sector.Sector) []sector.Sector {
			return slices.DeleteFunc(all, func(s sector.Sector) bool {
				profit, _ := p.Value(s)
				return profit < p.Cutoff+1e-6*magnitude.Of(p)
			})
		}}, "false proof"},
		"ignores the limit": {able{listing: func(l *listing, _ int) { l.complete = true }}, "it lists 1 sectors"},
		"cuts the list short": {able{listing: func(l *listing, limit int) { *l = listing{l.columns[:min(limit, len(l.columns))], true} }},
			"list lacks"},
		"lists twice": {able{listing: func(l *listing, limit int) {
			*l = listing{append(l.columns, l.columns...), 2*len(l.columns) <= limit}
		}}, "twice"},
		"lists below the cutoff": {able{sectors: func(p *sector.Problem, _ []sector.Sector) []sector.Sector {
			open := *p
			open.Cutoff = math.Inf(-1)
			return sectorsAboveCutoff(&open)
		}}, "not above the cutoff"},
		"proves when cancelled": {able{deaf: true}, "on a hard problem: its Fix or Enumerate"},
	} {
		t.Run(name, func(t *testing.T) {
			err := Check(component(func() sector.Oracle { return wrapped{test.oracle} }), Trials(100))
			if err == nil || !strings.Contains(err.Error(), test.want) {
				t.Errorf("got %v, want an error with %q", err, test.want)
			}
		})
	}
}

func TestBruteForceAgreesWithValue(t *testing.T) {
	charged := 0
	for trial := range 40 {
		for _, p := range slices.Concat(newScript(1, trial%10+14*trial, parts{triples: true})...) {
			charged += len(p.Triples)
			eachSector(t.Context(), p, func(nodes []int, profit float64) {
				if value, err := p.Value(p.Tree.Sector(nodes)); err != nil || math.Abs(value-profit) > rounding*magnitude.Of(p) {
					t.Fatalf("the nodes %v earn %v, but Value gives %v, %v\n%s", nodes, profit, value, err, script{{p}})
				}
			})
		}
	}
	if charged == 0 {
		t.Error("no problem had a triple")
	}
}
