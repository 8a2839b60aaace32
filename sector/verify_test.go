package sector_test

import (
	"fmt"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
)

// spelt returns sectors of lettered vertices: "b:ab" has the centre b and holds a and b.
func spelt(words ...string) []sector.Sector {
	var sectors []sector.Sector
	for _, word := range words {
		s := sector.Sector{Center: int(word[0]) - 'a'}
		for _, letter := range word[2:] {
			s.Vertices = append(s.Vertices, int(letter)-'a')
		}
		sectors = append(sectors, s)
	}
	return sectors
}

func TestVerifyPricesEachObjective(t *testing.T) {
	in := lettered(2, "0.6", "0.1 0.2 0.3 0.1", joining("ab", "0.1"), joining("bc", "0.2"), joining("cd", "0.4"))
	for objective, want := range map[sector.Objective][3]float64{
		sector.Median: {0.4, 0.4, 0.8}, sector.Radius: {0.3, 0.4, 0.7}, sector.Center: {0.3, 0.4, 0.4}, sector.Diameter: {0.3, 0.4, 0.7},
	} {
		cover, err := sector.Verify(in, objective, spelt("a:cab", "d:cd")) // c counts in both
		if !reflect.DeepEqual(cover, &sector.Cover{Cost: want[2], Sectors: []sector.PricedSector{
			{Sector: spelt("a:abc")[0], Cost: want[0], Load: []float64{0.6}},
			{Sector: spelt("d:cd")[0], Cost: want[1], Load: []float64{0.4}},
		}}) {
			t.Errorf("%s: got %+v, %v", objective, cover, err)
		}
	}
}

func TestVerifyNamesTheBrokenRule(t *testing.T) {
	for want, sectors := range map[string][]sector.Sector{
		"there are 3 sectors, but at most 2":                          spelt("a:a", "b:b", "c:c"),
		"centre has index 25":                                         spelt("z:a"),
		"centre has index -32":                                        spelt("A:a"),
		"holds index 25":                                              spelt("a:az"),
		`two sectors share the centre "b"`:                            spelt("b:ab", "b:bc"),
		`the sector of "a" lists vertex "b" twice`:                    spelt("a:bab"),
		`the sector of "a" lacks its centre`:                          spelt("a:b"),
		`the sector of "a" holds vertex "c" without "b"`:              spelt("a:ac", "b:b"),
		`the sector of "b" exceeds the capacity of "waste", 10, by 1`: spelt("a:a", "b:bc"),
		`vertex "c" is in no sector`:                                  spelt("a:ab"),
		`vertex "a" is in no sector`:                                  nil,
	} {
		_, err := sector.Verify(threeInALane(), sector.Median, sectors)
		wantErrorWith(t, err, want)
	}
	in := threeInALane()
	_, err := sector.Verify(in, "raduis", nil)
	wantErrorWith(t, err, `did you mean "radius"`)
	in.Directed = true
	_, err = sector.Verify(in, sector.Median, spelt("b:ab", "c:c"))
	wantErrorWith(t, err, `holds vertex "a", which its centre cannot reach`)
	in.Arcs[0].To = 7
	_, err = sector.Verify(in, sector.Median, nil)
	wantErrorWith(t, err, "there is no vertex with index 7")
}

func TestInspectListsEveryBrokenRule(t *testing.T) {
	in := lettered(2, "5", "1 2 3 1 1", joining("ab", "1"), joining("bc", "2"), joining("cd", "4"), joining("de", "1"))
	in.Partition, in.MinSectors, in.MaxRadius, in.Resources[0].Minimum = true, 3, new(decimal("2.5")), decimal("4.5")
	in.Vertices[0].Center, in.Vertices[1].Center, in.Vertices[2].Weight = sector.CenterNever, sector.CenterRequired, new(decimal("0.5"))
	verifier, err := sector.NewVerifier(in)
	if err != nil {
		t.Fatal(err)
	}
	plan, violations, err := verifier.Inspect(sector.Median, spelt("a:abc", "d:bd"))
	if err != nil || plan.Cost != 1+1.5+6 || plan.Sectors[0].Load[0] != 6 {
		t.Fatalf("got %+v, %v", plan, err)
	}
	var got []string
	for _, v := range violations {
		got = append(got, fmt.Sprint(v.Rule, " ", v.Sector, v.Vertex, v.Resource, v.Amount))
	}
	want := list("min_sectors -1 -1 -1 1", "never_center 0 0 -1 0", "max_radius 0 2 -1 0.5", "capacity 0 -1 0 1",
		"path 1 1 -1 0", "max_radius 1 1 -1 3.5", "minimum 1 -1 0 1.5", "partition 1 1 -1 0", "required_center -1 1 -1 0", "cover -1 4 -1 0")
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestVerifyAcceptsExactlyTheSectors(t *testing.T) {
	for seed, in := range tinyInstances(200) {
		n, objective := len(in.Vertices), sector.Objectives()[seed%len(sector.Objectives())]
		if n > 6 || slices.Contains(compiled(t, in).Trees, nil) {
			continue
		}
		in.MaxSectors = n
		verifier, err := sector.NewVerifier(in)
		if err != nil {
			t.Fatal(err)
		}
		valid := map[string]sector.PricedSector{}
		for _, s := range sectortest.Sectors(in, objective) {
			valid[fmt.Sprint(s.Sector)] = s
		}
		var centers sync.WaitGroup // they share the verifier
		for center := range n {
			centers.Go(func() {
				// Every other vertex serves itself, at no cost.
				sectors := make([]sector.Sector, n)
				for v := range sectors {
					sectors[v] = sector.Sector{Center: v, Vertices: []int{v}}
				}
				for set := range uint(1) << n {
					sectors[center].Vertices = membersOf(set)
					want, ok := valid[fmt.Sprint(sectors[center])]
					cover, err := verifier.Verify(objective, sectors)
					if ok != (err == nil) || ok && (cover.Cost != want.Cost || !reflect.DeepEqual(cover.Sectors[center], want)) {
						t.Errorf("%s, %s, %v: got %v, %v; want %v", in.Name, objective, sectors[center], cover, err, want)
						return
					}
				}
			})
		}
		centers.Wait()
	}
}
