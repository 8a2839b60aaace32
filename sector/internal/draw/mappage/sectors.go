package mappage

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/territory"
	"github.com/branchprice/bp/sector/internal/summary"
)

// sectorRow is a row of the table of sectors.
type sectorRow struct {
	Number             int
	Center, Color, Ink string
	Size               int
	Cost               figure
	Loads              []load
}

// figure is written for people, and sorted by its Value.
type figure struct{ Value float64 }

func (f figure) String() string { return human.Grouped(f.Value) }

type load struct {
	figure
	Capacity figure
	Percent  int
}

func (c content) Rows() []sectorRow {
	in := c.Map.Instance
	rows := make([]sectorRow, len(c.Map.Sectors))
	for i, s := range c.Map.Sectors {
		color := c.Map.Colors[i]
		rows[i] = sectorRow{i + 1, in.Vertices[s.Center].ID, color.String(), color.Ink().String(), len(s.Members), figure{s.Cost}, nil}
		for r, resource := range in.Resources {
			rows[i].Loads = append(rows[i].Loads, load{figure{s.Load[r]}, figure{resource.Capacity.Float64()}, summary.Fullness(s.Load[r], resource.Capacity)})
		}
	}
	return rows
}

// column heads the loads of a resource.
type column struct {
	Name     string
	Capacity figure
}

func (c content) Columns() (columns []column) {
	for r, name := range c.Map.ResourceNames() {
		columns = append(columns, column{name, figure{c.Map.Instance.Resources[r].Capacity.Float64()}})
	}
	return columns
}

// mapData is what map.js reads. Its sectors count from 1, and 0 is none.
type mapData struct {
	Scale     float64  `json:"scale"`
	ScaleUnit string   `json:"scaleUnit"`
	Spacing   float64  `json:"spacing"`
	Resources []string `json:"resources"`

	// These have an item for each vertex. Distance runs from the owner's centre.
	ID       []string           `json:"id"`
	At       [][2]float64       `json:"at"`
	Owner    []int              `json:"owner"`
	Distance []float64          `json:"distance"`
	Demand   [][]sector.Decimal `json:"demand"`
	// Passing holds the sectors that pass through a vertex.
	Passing map[int][]int `json:"passing"`

	// These have an item for each sector. A box is left, top, right, bottom.
	Center []int        `json:"center"`
	Box    [][4]float64 `json:"box"`
}

func (c content) MapData() mapData {
	m := c.Map
	unit := math.Pow10(m.Decimals())
	round := func(x float64) float64 { return math.Round(x*unit) / unit }
	data := mapData{
		Scale: m.Scale, ScaleUnit: m.ScaleUnit, Spacing: m.Spacing, Resources: []string{},
		Distance: make([]float64, len(m.At)), Passing: map[int][]int{},
	}
	for _, name := range m.ResourceNames() {
		data.Resources = append(data.Resources, human.Escape(name))
	}
	for v, vertex := range m.Instance.Vertices {
		data.ID = append(data.ID, human.Escape(vertex.ID))
		data.At = append(data.At, [2]float64{round(m.At[v].X), round(m.At[v].Y)})
		data.Owner = append(data.Owner, m.Owner[v]+1)
		data.Demand = append(data.Demand, vertex.Demand)
	}
	for i, s := range m.Sectors {
		points := make([]r2.Vec, len(s.Members))
		for k, member := range s.Members {
			points[k] = m.At[member.Vertex]
			if m.Owner[member.Vertex] == i {
				data.Distance[member.Vertex] = sevenDigits(member.Distance)
			} else {
				data.Passing[member.Vertex] = append(data.Passing[member.Vertex], i+1)
			}
		}
		box := territory.Bounds(points)
		data.Center = append(data.Center, s.Center)
		data.Box = append(data.Box, [4]float64{round(box.Min.X), round(box.Min.Y), round(box.Max.X), round(box.Max.Y)})
	}
	return data
}

func sevenDigits(x float64) float64 {
	if x < 1e7 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 7, 64), 64)
	}
	return x
}
