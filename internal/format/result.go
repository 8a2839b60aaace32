package format

import (
	"encoding/json"
	"fmt"
	"math"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// ResultFormat is the value of a result's key "format".
const ResultFormat = "bp-result/1"

// Result is a bp-result/1 file. A figure that is nil is written as null.
type Result struct {
	Instance  string           `json:"instance"`
	Objective sector.Objective `json:"objective"`
	Status    string           `json:"status"`
	// Stop says what ended the search early; it is left out if empty.
	Stop string `json:"stop,omitempty"`
	// Reason says why there is no cover; it is left out if empty.
	Reason    string   `json:"reason,omitempty"`
	Value     *float64 `json:"value"`
	Bound     *float64 `json:"bound"`
	RootBound *float64 `json:"root_bound"`
	// Gap is (Value − Bound) / Value.
	Gap     *float64       `json:"gap"`
	Sectors []ResultSector `json:"sectors"`
	Seconds float64        `json:"seconds"`
	Stats   Stats          `json:"stats"`
	// Unaudited says whether the bound or the status rests on a plugin's proofs that nothing checked.
	// It and Plugins are left out of a run without plugins.
	Unaudited *bool          `json:"unaudited,omitempty"`
	Plugins   []ResultPlugin `json:"plugins,omitempty"`
	// Config holds every setting in effect. Its numbers are read as json.Number.
	Config map[string]any `json:"config"`
}

// ResultSector is a sector by its vertices' ids. Cost and Load are nil if a file that was read lacks them.
type ResultSector struct {
	Center   string    `json:"center"`
	Vertices []string  `json:"vertices"`
	Cost     *float64  `json:"cost"`
	Load     []float64 `json:"load"`
}

// ResultPlugin is the part that a plugin had in a run.
type ResultPlugin struct {
	Path string `json:"path"`
	// Components are those of the plugin that the run used.
	Components []string `json:"components"`
	// Proofs is none, audited or unaudited.
	Proofs   string `json:"proofs"`
	Restarts int    `json:"restarts"`
}

// NewResult returns the file for the result of a search, without its Config.
// The instance may be nil if there is no cover.
func NewResult(in *sector.Instance, objective sector.Objective, found *sector.Result) *Result {
	r := &Result{
		Objective: objective, Status: string(found.Status), Reason: found.Reason,
		Bound: Figure(found.Bound), RootBound: Figure(found.RootBound), Gap: Figure(found.Gap),
		Seconds: found.Elapsed.Seconds(), Stats: statsOf(found.Stats),
	}
	if r.Stats.TotalSeconds = r.Seconds; in != nil {
		r.Instance = in.Name
	}
	if found.Stop != framework.Finished {
		r.Stop = string(found.Stop)
	}
	r.SetCover(in, found.Cover)
	return r
}

// Figure returns x for a Result: nil if it is NaN or infinite.
func Figure(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	if x == 0 {
		x = 0 // not −0
	}
	return &x
}

// SetCover sets Value and Sectors from a cover of the instance, which may be nil.
func (r *Result) SetCover(in *sector.Instance, cover *sector.Cover) {
	r.Value, r.Sectors = nil, nil
	if cover == nil {
		return
	}
	r.Value = Figure(cover.Cost)
	for _, s := range cover.Sectors {
		named := ResultSector{Center: in.Vertices[s.Center].ID, Cost: Figure(s.Cost), Load: append([]float64{}, s.Load...)}
		for _, v := range s.Vertices {
			named.Vertices = append(named.Vertices, in.Vertices[v].ID)
		}
		r.Sectors = append(r.Sectors, named)
	}
}

// SectorsIn returns the result's sectors by their indices in the instance, for sector.Verify.
func (r *Result) SectorsIn(in *sector.Instance) ([]sector.Sector, error) {
	index := indexByID(in)
	sectors := make([]sector.Sector, len(r.Sectors))
	for i, s := range r.Sectors {
		var known bool
		if sectors[i].Center, known = index[s.Center]; !known {
			return nil, fmt.Errorf("sectors[%d].center: the instance has no vertex %s", i, quoted(s.Center))
		}
		sectors[i].Vertices = make([]int, len(s.Vertices))
		for k, id := range s.Vertices {
			if sectors[i].Vertices[k], known = index[id]; !known {
				return nil, fmt.Errorf("sectors[%d].vertices[%d]: the instance has no vertex %s", i, k, quoted(id))
			}
		}
	}
	return sectors, nil
}

// Encode returns the result as indented bp-result/1, with a final newline.
func (r *Result) Encode() ([]byte, error) {
	file := struct {
		Format string `json:"format"`
		Result
	}{ResultFormat, *r}
	if file.Sectors == nil {
		file.Sectors = []ResultSector{}
	}
	if file.Config == nil {
		file.Config = map[string]any{}
	}
	data, err := json.MarshalIndent(file, "", "  ")
	if err != nil {
		return nil, fmt.Errorf("cannot encode the result: %w", err)
	}
	return append(data, '\n'), nil
}
