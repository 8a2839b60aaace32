package plan_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/draw/plan/plantest"
)

func TestEveryStreetIsInOneListOfASectorThatReachesIt(t *testing.T) {
	borders := 0
	for seed := range 300 {
		p := plantest.Random(t, seed).Describe(atlas.Atlas{})
		if len(p.Sectors) == 0 {
			continue
		}
		listed := make([]int, len(p.Streets))
		for i, list := range p.Lists() {
			for _, entry := range list {
				for _, s := range entry.Streets {
					listed[s]++
					street := p.Streets[s]
					if street.Sector != i || !holds(p.Sectors[i], street.From) && !holds(p.Sectors[i], street.To) {
						t.Fatalf("seed %d: %+v is in the list of sector %d", seed, street, i)
					}
					if p.Owner[street.From] != p.Owner[street.To] {
						borders++
					}
				}
			}
		}
		if slices.ContainsFunc(listed, func(times int) bool { return times != 1 }) {
			t.Fatalf("seed %d: the streets are listed %v times", seed, listed)
		}
	}
	if borders < 100 {
		t.Errorf("only %d streets between sectors were tried", borders)
	}
}

func holds(s plan.Sector, v int) bool {
	return slices.ContainsFunc(s.Members, func(m plan.Member) bool { return m.Vertex == v })
}

// highStreet runs from a to e, with a side street at b and at d, and a lane without a name at c.
func highStreet(t *testing.T, bins ...atlas.DemandRow) *plan.Plan {
	in := plantest.Lane("litres", "a", "b", "c", "d", "e", "f", "g", "h")
	in.Arcs[4].From, in.Arcs[5].From, in.Arcs[6].From = 1, 3, 2
	about := atlas.Atlas{Units: atlas.Junctions, Demands: &atlas.Demands{Rows: bins}}
	for a, name := range []string{"High Street", "High Street", "High Street", "High Street", "Road 10", "Road 9", ""} {
		arc := in.Arcs[a]
		line := []sector.Point{{X: float64(arc.From)}, {X: float64(arc.To), Y: float64(a / 4)}}
		about.Streets = append(about.Streets, atlas.Street{Name: name, Vertex: atlas.None, From: arc.From, To: arc.To, Length: 1, Line: line})
	}
	return plantest.Of(t, in, []int{0, 1, 5}, []int{3, 2, 4, 6, 7}).Describe(about)
}

func TestListsSayWhichPartOfAStreetIsMeant(t *testing.T) {
	var got strings.Builder
	for _, list := range highStreet(t).Lists() {
		for _, entry := range list {
			fmt.Fprintln(&got, entry.Sector, entry.Name+":"+entry.Part, entry.Length, entry.AlsoIn)
		}
	}
	// The stretch from b to c is as near to one centre as to the other, and goes to the first.
	want := `0 High Street:from the border with sector 2 to its end 2 [1]
0 Road 10: 1 []
1 High Street:from the border with sector 1 to its end 2 [0]
1 Road 9: 1 []
1 (no name):from High Street to its end 1 []
`
	if got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
}

func TestABinIsListedWithTheNearestStreetOfItsOwnSector(t *testing.T) {
	bin := func(v int, x, y float64) atlas.DemandRow {
		return atlas.DemandRow{Vertex: v, At: sector.Point{X: x, Y: y}, HasCoordinates: true, Demand: []float64{0.5}}
	}
	p := highStreet(t, bin(1, 0.8, 0), bin(1, 1.8, 0.2), bin(2, 1.9, 0), bin(atlas.None, 9, 9))
	var streets, sectors []int
	for _, b := range p.Bins {
		streets, sectors = append(streets, b.Street), append(sectors, b.Sector)
	}
	if !slices.Equal(streets, []int{0, 4, 2, plan.None}) || !slices.Equal(sectors, []int{0, 0, 1, plan.None}) {
		t.Errorf("the bins are on the streets %v, in the sectors %v", streets, sectors)
	}
	total := 0.0
	for _, street := range p.Streets {
		total += street.Demand[0]
	}
	if math.Abs(total-8) > 1e-9 {
		t.Errorf("the streets have a demand of %v, and the junctions one of 8", total)
	}
}
