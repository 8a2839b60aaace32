package trace

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"
	"sync/atomic"

	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/framework"
)

const masterFormat = "bp-master/1"

// Labels name the parts of a model in the user's terms. The zero value names nothing.
type Labels struct {
	// RowKey and BlockKey are the JSON keys of a name, and RowNoun and BlockNoun the words before it in a comment.
	RowKey, BlockKey, RowNoun, BlockNoun string
	Rows, Blocks                         []string
	// Quantity, if it is not nil, names what is branched on. It returns "" for the usual name.
	Quantity func(framework.Quantity) string
}

// LastMaster keeps the last master that a search solved outside a dive. Its zero value holds an empty one.
type LastMaster struct {
	last atomic.Pointer[solvedMaster]
}

type solvedMaster struct {
	*framework.MasterReport
	labels Labels
}

// Observer returns the hook for a search.
func (l *LastMaster) Observer(labels Labels) framework.Observer {
	return framework.Observer{AfterMaster: func(r *framework.MasterReport) { l.last.Store(&solvedMaster{r, labels}) }}
}

func (l *LastMaster) get() *solvedMaster {
	if m := l.last.Load(); m != nil {
		return m
	}
	return &solvedMaster{MasterReport: &framework.MasterReport{Node: -1, Value: math.NaN()}}
}

// nameAt returns an entry of a list of names, or "" if there is none.
func nameAt(names []string, index int) string {
	if index < 0 || index >= len(names) {
		return ""
	}
	return names[index]
}

// namesOf returns the names of the model's row and of the block that a row of the master is about. At least one is empty.
func (m *solvedMaster) namesOf(row framework.RowReport) (modelRow, block string) {
	var index int
	if _, err := fmt.Sscanf(row.Name, "row(%d)", &index); err == nil {
		return nameAt(m.labels.Rows, index), ""
	}
	if _, err := fmt.Sscanf(row.Name, "block(%d)", &index); err == nil {
		return "", nameAt(m.labels.Blocks, index)
	}
	return "", ""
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
	Name  string   `json:"name"`
	Row   string   `json:"row,omitempty"`
	Block string   `json:"block,omitempty"`
	Lower *float64 `json:"lower"`
	Upper *float64 `json:"upper"`
	Dual  *float64 `json:"dual"`
}

type masterVariable struct {
	Name         string    `json:"name"`
	Block        string    `json:"block,omitempty"`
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
	m, figure := l.get(), result.Figure
	file := masterFile{masterFormat, m.Node, m.Feasibility, figure(m.Value), []masterRow{}, []masterVariable{}}
	for _, row := range m.Rows {
		modelRow, block := m.namesOf(row)
		file.Rows = append(file.Rows, masterRow{row.Name, modelRow, block, figure(row.Lower), figure(row.Upper), figure(row.Dual)})
	}
	for _, v := range m.Variables {
		coefficients := make([]float64, len(v.Entries.Index))
		for k := range coefficients {
			coefficients[k] = v.Entries.At(k)
		}
		file.Variables = append(file.Variables, masterVariable{
			v.Name, nameAt(m.labels.Blocks, v.Block), figure(v.Cost), figure(v.Lower), figure(v.Upper), figure(v.Value), figure(v.ReducedCost),
			append([]int{}, v.Entries.Index...), coefficients,
		})
	}
	data, err := json.Marshal(file)
	if err != nil {
		return err
	}
	// Within a text, quotes are escaped, so only keys are replaced.
	keys := strings.NewReplacer(`,"row":`, fmt.Sprintf(",%q:", m.labels.RowKey), `,"block":`, fmt.Sprintf(",%q:", m.labels.BlockKey))
	_, err = keys.WriteString(out, string(data)+"\n")
	return err
}
