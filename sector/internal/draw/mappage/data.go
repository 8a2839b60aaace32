package mappage

import (
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/draw/sectormap"
)

// mapData is what the scripts read. Its sectors count from 1, and 0 is none.
type mapData struct {
	Scale      float64    `json:"scale"`
	ScaleUnit  string     `json:"scaleUnit"`
	Spacing    float64    `json:"spacing"`
	LengthUnit string     `json:"lengthUnit"`
	Resources  []resource `json:"resources"`
	Features   []feature  `json:"features"`
	// Marks tells of each obstacle.
	Marks []string `json:"marks"`
	// Centers holds the feature of each sector's centre, and Boxes its left, top, right and bottom.
	Centers []int        `json:"centers"`
	Boxes   [][4]float64 `json:"boxes"`
}

type resource struct {
	Name string `json:"name"`
	Unit string `json:"unit"`
}

type feature struct {
	Kind sectormap.Kind `json:"kind"`
	Name string         `json:"name"`
	// ID is empty unless a search should find the feature by it too.
	ID     string `json:"id,omitempty"`
	Sector int    `json:"sector"`
	Center bool   `json:"center,omitempty"`
	// Nameless says that Name is made of the id, so a search for "street" must not find it.
	Nameless bool `json:"nameless,omitempty"`
	// Unseen marks a junction that is not drawn, which only a search finds.
	Unseen bool `json:"unseen,omitempty"`
	// Marks holds the obstacles of which the feature is a part.
	Marks []int `json:"marks,omitempty"`
	// Notes are the lines of the tip between the name and the figures.
	Notes  []string       `json:"notes,omitempty"`
	Demand []float64      `json:"demand,omitempty"`
	Length float64        `json:"length,omitempty"`
	Lines  [][][2]float64 `json:"lines"`
}

func (c content) MapData() mapData {
	m := c.Map
	unit := math.Pow10(m.Decimals())
	round := func(p r2.Vec) [2]float64 {
		return [2]float64{math.Round(p.X*unit) / unit, math.Round(p.Y*unit) / unit}
	}
	data := mapData{Scale: m.Scale, ScaleUnit: m.ScaleUnit, Spacing: m.Spacing, LengthUnit: m.Atlas.LengthMeasure, Resources: []resource{}}
	for _, limit := range m.Limits() {
		data.Resources = append(data.Resources, resource{human.Escape(limit.Name), human.Escape(limit.Measure)})
	}
	notes := vertexNotes(m)
	for _, f := range m.Features {
		told := tell(m, f, notes)
		for _, line := range f.Lines {
			points := make([][2]float64, len(line))
			for i, p := range line {
				points[i] = round(p)
			}
			told.Lines = append(told.Lines, points)
		}
		data.Features = append(data.Features, told)
	}
	for i, s := range m.Sectors {
		box := m.Bounds(i)
		low, high := round(box.Min), round(box.Max)
		data.Centers, data.Boxes = append(data.Centers, s.Center), append(data.Boxes, [4]float64{low[0], low[1], high[0], high[1]})
		data.Features[s.Center].Center = true
	}
	for i, mark := range m.Marks {
		data.Marks = append(data.Marks, sectormap.MarkName(i)+": "+human.Escape(mark.Text))
		for _, v := range mark.Vertices {
			data.Features[v].Marks, data.Features[v].Unseen = append(data.Features[v].Marks, i), false
		}
	}
	return data
}

// tell gathers what the tip says of a feature.
func tell(m *sectormap.Map, f sectormap.Feature, vertexNotes [][]string) feature {
	name, id := m.NameOf(f)
	told := feature{Kind: f.Kind, Name: human.Escape(name), Sector: f.Sector + 1}
	if id != name && (f.Vertex != plan.None || f.Bin != plan.None) {
		told.ID = human.Escape(id)
	}
	if f.Sector != plan.None {
		told.Notes = []string{plan.SectorNames([]int{f.Sector})}
	}
	switch {
	case f.Vertex != plan.None:
		told.Notes = vertexNotes[f.Vertex]
		told.Unseen = m.IsStreetMap() && m.Units == atlas.Junctions
		for _, demand := range m.Instance.Vertices[f.Vertex].Demand {
			told.Demand = append(told.Demand, demand.Float64())
		}
	case f.Bin != plan.None:
		bin := m.Bins[f.Bin]
		told.Demand = bin.Demand
		if bin.Vertex == plan.None {
			told.Notes = append(told.Notes, "left out of the plan")
		} else if bin.Street != plan.None && m.Streets[bin.Street].Name != "" {
			told.Notes = append(told.Notes, "bin on "+human.Escape(m.Streets[bin.Street].Name))
		}
	case m.Units != "":
		for _, share := range m.Streets[f.Street].Demand {
			told.Demand = append(told.Demand, math.Round(share*1e4)/1e4+0)
		}
	}
	switch {
	case f.Street != plan.None && m.Streets[f.Street].Name == "":
		told.Name, told.ID, told.Nameless = "street "+told.Name, told.Name, true
	case told.Unseen && id == name:
		told.Name, told.ID, told.Nameless = "junction "+told.Name, told.Name, true
	}
	if f.Street != plan.None && !lengthIsResource(m.Plan) {
		told.Length = m.Streets[f.Street].Length
	}
	return told
}

// vertexNotes tells of each vertex whose it is, and who else passes through it.
func vertexNotes(m *sectormap.Map) [][]string {
	notes, passing := make([][]string, len(m.At)), map[int][]int{}
	for i, s := range m.Sectors {
		for _, member := range s.Members {
			switch v := member.Vertex; {
			case m.Owner[v] != i:
				passing[v] = append(passing[v], i)
			case v == s.Center:
				notes[v] = []string{fmt.Sprintf("centre of sector %d", i+1)}
			case m.Units != "":
				notes[v] = []string{"sector " + strconv.Itoa(i+1)}
			default:
				notes[v] = []string{fmt.Sprintf("sector %d, %s from %s", i+1, human.Grouped(member.Distance), human.Escape(m.Name(s.Center)))}
			}
		}
	}
	for v, sectors := range passing {
		notes[v] = append(notes[v], "passed through by "+plan.SectorNames(sectors))
	}
	return notes
}
