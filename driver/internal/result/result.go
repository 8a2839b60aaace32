// Package result reads and writes what a run leaves: its result (bp-result/1) and its checkpoint (bp-checkpoint/1).
package result

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"

	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/framework"
)

// Format is the value of a result's key "format".
const Format = "bp-result/1"

// DefaultKey is the key of the solution, unless a problem names another.
const DefaultKey = "solution"

// File is a bp-result/1 file. A figure that is nil is written as null.
type File struct {
	Instance string `json:"instance"`
	// Objective is left out for a problem that has only one.
	Objective string `json:"objective,omitempty"`
	// Sense is minimize or maximize. A result that names an objective which is minimised leaves it out.
	Sense  string `json:"sense,omitempty"`
	Status string `json:"status"`
	// Stop says what ended the search early; it is left out if empty.
	Stop string `json:"stop,omitempty"`
	// Reason says why there is no solution, or no proof; it is left out if empty.
	Reason    string   `json:"reason,omitempty"`
	Value     *float64 `json:"value"`
	Bound     *float64 `json:"bound"`
	RootBound *float64 `json:"root_bound"`
	// Gap is |Value − Bound| / |Value|.
	Gap *float64 `json:"gap"`
	// Solution is in the problem's own form, and is written under Key.
	Solution json.RawMessage `json:"solution"`
	Key      string          `json:"-"`
	// Details is what the problem says beyond the solution, in its own form.
	Details any     `json:"details,omitempty"`
	Seconds float64 `json:"seconds"`
	Stats   Stats   `json:"stats"`
	// Counters are those that components report, as COMPONENT.NAME.
	Counters map[string]float64 `json:"counters,omitempty"`
	// Unaudited says whether the bound or the status rests on a plugin's proofs that nothing checked.
	// It and Plugins are left out of a run without plugins.
	Unaudited *bool    `json:"unaudited,omitempty"`
	Plugins   []Plugin `json:"plugins,omitempty"`
	// Config holds every setting in effect. Its numbers are read as json.Number.
	Config map[string]any `json:"config"`
}

// Plugin is the part that a plugin had in a run.
type Plugin struct {
	Path string `json:"path"`
	// Components are those of the plugin that the run used.
	Components []string `json:"components"`
	// Proofs is none, audited or unaudited.
	Proofs   string `json:"proofs"`
	Restarts int    `json:"restarts"`
}

// New returns the file for an outcome, without its Instance, Solution and Config.
func New(found report.Outcome) *File {
	r := &File{
		Objective: found.Objective, Status: string(found.Status), Reason: found.Reason,
		Bound: Figure(found.Bound), RootBound: Figure(found.RootBound), Gap: Figure(found.Gap),
		Seconds: found.Elapsed.Seconds(), Stats: statsOf(found.Stats),
	}
	r.Stats.TotalSeconds = r.Seconds
	if found.Objective == "" || found.Maximize {
		r.Sense = found.Sense()
	}
	if found.Solved() {
		r.Value = Figure(found.Value)
	}
	if found.Stop != framework.Finished {
		r.Stop = string(found.Stop)
	}
	r.Counters = maps.Clone(found.Counters)
	maps.DeleteFunc(r.Counters, func(_ string, count float64) bool { return Figure(count) == nil })
	return r
}

// Maximizes reports whether the result is that of a maximisation.
func (r *File) Maximizes() bool { return r.Sense == "maximize" }

// HasSolution reports whether the solution is more than null or an empty list.
func (r *File) HasSolution() bool {
	text := string(bytes.Join(bytes.Fields(r.Solution[:min(len(r.Solution), 256)]), nil))
	return text != "" && text != "null" && text != "[]"
}

// Figure returns x for a File: nil if it is NaN or infinite.
func Figure(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	if x == 0 {
		x = 0 // not −0
	}
	return &x
}

// Encode returns the result as indented bp-result/1, with a final newline.
func (r *File) Encode() ([]byte, error) {
	file := struct {
		Format string `json:"format"`
		File
	}{Format, *r}
	if file.Config == nil {
		file.Config = map[string]any{}
	}
	data, err := json.MarshalIndent(file, "", "  ")
	if err != nil {
		return nil, fmt.Errorf("cannot encode the result: %w", err)
	}
	// Only a key of the outermost object starts a line with this indent.
	keyLine := func(key string) []byte { return fmt.Appendf(nil, "\n  %q:", key) }
	data = bytes.Replace(data, keyLine(DefaultKey), keyLine(cmp.Or(r.Key, DefaultKey)), 1)
	return append(data, '\n'), nil
}
