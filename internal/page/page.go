// Package page writes a run as one HTML page that needs no other file and no network.
package page

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"math"

	"github.com/branchprice/bp/internal/report"
	"github.com/branchprice/bp/internal/sectormap"
	"github.com/branchprice/bp/sector"
)

// Run is what a page shows besides the map.
type Run struct {
	Name      string
	Objective sector.Objective
	Result    *sector.Result
	History   report.History
	Threads   int
	// Settings are in the shape of a configuration file.
	Settings map[string]any
	// Trust says what part plugins had in the proof, if there were any.
	Trust string
	// Version is that of bp.
	Version string
}

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style string
	//go:embed map.js
	mapScript string
	//go:embed charts.js
	chartScript string
)

// HTML returns the page. Without scripts it still shows everything, but does not move.
func HTML(m *sectormap.Map, run Run) ([]byte, error) {
	// Parsing waits until now, as most runs write no page.
	layout, err := template.New("page").Funcs(template.FuncMap{"text": report.Escape}).Parse(markup)
	if err != nil {
		return nil, err
	}
	script := mapScript + chartScript
	digest := sha256.Sum256([]byte(script))
	var page bytes.Buffer
	err = layout.Execute(&page, content{
		Run: run, Map: m,
		Style: template.CSS(style), Script: template.JS(script), ScriptDigest: base64.StdEncoding.EncodeToString(digest[:]),
	})
	if err != nil {
		return nil, fmt.Errorf("cannot write the page: %w", err)
	}
	return page.Bytes(), nil
}

// content is what the template sees.
type content struct {
	Run
	Map    *sectormap.Map
	Style  template.CSS
	Script template.JS
	// ScriptDigest lets the browser run that script and no other.
	ScriptDigest string
}

// pair is a named figure or setting.
type pair struct{ Name, Value string }

// Layers holds no name that sectormap has not escaped.
func (c content) Layers() template.HTML { return template.HTML(c.Map.Layers()) }

func (c content) Why() string { return report.Why(c.Result) }

func (c content) Figures() (figures []pair) {
	add := func(name string, x float64, write func(float64) string) {
		if !math.IsNaN(x) && !math.IsInf(x, 0) {
			figures = append(figures, pair{name, write(x)})
		}
	}
	add(fmt.Sprintf("cost (%s)", c.Objective), c.Result.Value, report.Grouped)
	add("bound", c.Result.Bound, report.Grouped)
	add("gap", c.Result.Gap, report.Percent)
	if c.Result.Cover != nil {
		add("sectors", float64(len(c.Map.Sectors)), report.Grouped)
	}
	if len(c.Map.At) > 0 {
		add("vertices", float64(len(c.Map.At)), report.Grouped)
	}
	return append(figures, pair{"time", report.Time(c.Result.Elapsed)})
}
