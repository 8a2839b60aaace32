package sector_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
)

func TestTrimLeavesACoverWithNoNeedlessMember(t *testing.T) {
	trimmed := 0
	for seed := range scaled(400) {
		in, random := sectortest.RandomInstance(seed), rand.New(rand.NewPCG(uint64(seed), 0))
		in.MaxSectors = len(in.Vertices)
		// Random sectors of distinct centres, until they cover.
		var cover []sector.Sector
		all, covers := sectortest.Sectors(in, sector.Median), false
		for _, i := range random.Perm(len(all)) {
			if !covers && !slices.ContainsFunc(cover, func(s sector.Sector) bool { return s.Center == all[i].Center }) {
				cover = append(cover, all[i].Sector)
				_, err := sector.Verify(in, sector.Median, cover)
				covers = err == nil
			}
		}
		if !covers {
			continue
		}
		lean := compiled(t, in).Trim(cover)
		for _, objective := range sector.Objectives() {
			before, err := sector.Verify(in, objective, cover)
			if err != nil && objective == sector.Diameter { // Its members must also reach each other.
				continue
			}
			if after, err := sector.Verify(in, objective, lean); err != nil || after.Cost > before.Cost {
				t.Fatalf("%s: %v became %v, at a higher %s or invalid: %v", in.Name, cover, lean, objective, err)
			}
		}
		for i, s := range lean {
			for k := range s.Vertices {
				fewer := slices.Clone(lean)
				fewer[i].Vertices = slices.Concat(s.Vertices[:k], s.Vertices[k+1:])
				if len(s.Vertices) == 1 {
					fewer = slices.Delete(fewer, i, i+1)
				}
				if _, err := sector.Verify(in, sector.Median, fewer); err == nil {
					t.Fatalf("%s: %v does not need vertex %d in the sector of %d", in.Name, lean, s.Vertices[k], s.Center)
				}
			}
		}
		if !reflect.DeepEqual(lean, cover) {
			trimmed++
		}
	}
	if trimmed == 0 {
		t.Error("no cover had anything to trim")
	}
}
