package trace

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"sync/atomic"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

const masterFormat = "bp-master/1"

// LastMaster keeps the last master that a search solved outside a dive. Its zero value holds an empty one.
type LastMaster struct {
	last atomic.Pointer[solvedMaster]
}

type solvedMaster struct {
	*framework.MasterReport
	in *sector.Instance
}

// Observer returns the hook for a search on an instance.
func (l *LastMaster) Observer(in *sector.Instance) framework.Observer {
	return framework.Observer{AfterMaster: func(r *framework.MasterReport) { l.last.Store(&solvedMaster{r, in}) }}
}

func (l *LastMaster) get() *solvedMaster {
	if m := l.last.Load(); m != nil {
		return m
	}
	return &solvedMaster{MasterReport: &framework.MasterReport{Node: -1, Value: math.NaN()}}
}

// vertex returns the id of vertex v, or "" if there is no such vertex.
func (m *solvedMaster) vertex(v int) string {
	if v < 0 || v >= len(m.in.Vertices) {
		return ""
	}
	return m.in.Vertices[v].ID
}

// vertexOfRow returns the vertex that a row is about, if the row is of the family.
func (m *solvedMaster) vertexOfRow(family string, row framework.RowReport) string {
	var v int
	if _, err := fmt.Sscanf(row.Name, family+"(%d)", &v); err != nil {
		return ""
	}
	return m.vertex(v)
}

type masterFile struct {
	Format      string           `json:"format"`
	Node        int              `json:"node"`
	Feasibility bool             `json:"feasibility"`
	Value       *float64         `json:"value"`
	Rows        []masterRow      `json:"rows"`
	Variables   []masterVariable `json:"variables"`
}

type masterRow struct {
	Name   string   `json:"name"`
	Vertex string   `json:"vertex,omitempty"`
	Center string   `json:"center,omitempty"`
	Lower  *float64 `json:"lower"`
	Upper  *float64 `json:"upper"`
	Dual   *float64 `json:"dual"`
}

type masterVariable struct {
	Name         string    `json:"name"`
	Center       string    `json:"center,omitempty"`
	Cost         *float64  `json:"cost"`
	Lower        *float64  `json:"lower"`
	Upper        *float64  `json:"upper"`
	Value        *float64  `json:"value"`
	ReducedCost  *float64  `json:"reduced_cost"`
	Rows         []int     `json:"rows"`
	Coefficients []float64 `json:"coefficients"`
}

// WriteJSON writes the master as bp-master/1.
func (l *LastMaster) WriteJSON(out io.Writer) error {
	m, figure := l.get(), format.Figure
	file := masterFile{masterFormat, m.Node, m.Feasibility, figure(m.Value), []masterRow{}, []masterVariable{}}
	for _, row := range m.Rows {
		file.Rows = append(file.Rows, masterRow{
			row.Name, m.vertexOfRow("row", row), m.vertexOfRow("block", row), figure(row.Lower), figure(row.Upper), figure(row.Dual),
		})
	}
	for _, v := range m.Variables {
		coefficients := make([]float64, len(v.Entries.Index))
		for k := range coefficients {
			coefficients[k] = v.Entries.At(k)
		}
		file.Variables = append(file.Variables, masterVariable{
			v.Name, m.vertex(v.Block), figure(v.Cost), figure(v.Lower), figure(v.Upper), figure(v.Value), figure(v.ReducedCost),
			append([]int{}, v.Entries.Index...), coefficients,
		})
	}
	return json.NewEncoder(out).Encode(file)
}
