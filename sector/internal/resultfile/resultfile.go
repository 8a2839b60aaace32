// Package resultfile reads and writes the sectors of a bp-result/1 file.
package resultfile

import (
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// Key is the key of the sectors in a result.
const Key = "sectors"

// Sector is a sector by its vertices' ids. Cost and Load are nil if a file that was read lacks them.
type Sector struct {
	Center   string    `json:"center"`
	Vertices []string  `json:"vertices"`
	Cost     *float64  `json:"cost"`
	Load     []float64 `json:"load"`
}

// Of names the sectors of a cover, which may be nil.
func Of(in *sector.Instance, cover *sector.Cover) []Sector {
	sectors := []Sector{}
	if cover == nil {
		return sectors
	}
	for _, s := range cover.Sectors {
		named := Sector{Center: in.Vertices[s.Center].ID, Cost: &s.Cost, Load: append([]float64{}, s.Load...)}
		for _, v := range s.Vertices {
			named.Vertices = append(named.Vertices, in.Vertices[v].ID)
		}
		sectors = append(sectors, named)
	}
	return sectors
}

// Parse reads the sectors from the whole text of a result. Each needs only its centre and its vertices.
func Parse(reader format.Reader, file string, text []byte) (sectors []Sector, _ error) {
	s, err := reader.Scan(file, text, "bp-result/1", nil)
	if err != nil {
		return nil, err
	}
	err = s.Object(func(key string, _ int) error {
		if key != Key {
			return s.Skip()
		}
		return s.List(func(int) error {
			named, err := readSector(s)
			sectors = append(sectors, named)
			return err
		})
	})
	return sectors, err
}

func readSector(s *format.Scanner) (named Sector, _ error) {
	const required = 2
	err := s.Record([]string{"center", "vertices", "cost", "load"}, required, func(key string) (err error) {
		switch key {
		case "center":
			named.Center, err = instancefile.ReadID(s)
		case "vertices":
			err = s.List(func(int) error {
				id, err := instancefile.ReadID(s)
				named.Vertices = append(named.Vertices, id)
				return err
			})
		case "cost":
			err = s.Decode(&named.Cost, "a number")
		case "load":
			err = s.Decode(&named.Load, "a list of numbers")
		}
		return err
	})
	return named, err
}

// In returns the sectors by their indices in an instance.
func In(in *sector.Instance, named []Sector) ([]sector.Sector, error) {
	index := instancefile.IndexByID(in)
	sectors := make([]sector.Sector, len(named))
	for i, s := range named {
		center, known := index[s.Center]
		if !known {
			return nil, fmt.Errorf("sectors[%d].center: the instance has no vertex %s", i, format.Quoted(s.Center))
		}
		sectors[i].Center = center
		for k, id := range s.Vertices {
			v, known := index[id]
			if !known {
				return nil, fmt.Errorf("sectors[%d].vertices[%d]: the instance has no vertex %s", i, k, format.Quoted(id))
			}
			sectors[i].Vertices = append(sectors[i].Vertices, v)
		}
		slices.Sort(sectors[i].Vertices)
	}
	return sectors, nil
}

// CheckFigures compares the costs and loads that the sectors claim with those of the verified cover.
func CheckFigures(named []Sector, cover *sector.Cover) error {
	for i, claimed := range named {
		actual := cover.Sectors[i]
		if claimed.Cost != nil && !sameFigure(*claimed.Cost, actual.Cost) {
			return fmt.Errorf("sectors[%d].cost is %v, but the sector costs %v", i, *claimed.Cost, actual.Cost)
		}
		if claimed.Load != nil && !slices.EqualFunc(claimed.Load, actual.Load, sameFigure) {
			return fmt.Errorf("sectors[%d].load is %v, but the sector's load is %v", i, claimed.Load, actual.Load)
		}
	}
	return nil
}

// sameFigure lets another program sum in floats.
func sameFigure(claimed, actual float64) bool {
	return math.Abs(claimed-actual) <= 1e-9*math.Abs(actual)
}
