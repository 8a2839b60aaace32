// Package page writes a run as one HTML page that needs no other file and no network.
package page

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"math"

	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/internal/human"
)

// Drawing is the part of a page that a problem supplies. All of it may be left out.
type Drawing struct {
	// Title follows the instance's name in the title of the page.
	Title         string
	HTML          template.HTML
	Style, Script string
	Credit        string
	// Figures follow the value, the bound and the gap.
	Figures []Figure
	// NoRoot, if it is not empty, says why there is no chart of the root.
	NoRoot string
}

// Figure is a named number.
type Figure struct {
	Name  string
	Value float64
}

// Run is what a page shows.
type Run struct {
	Name    string
	Result  report.Outcome
	Drawing Drawing
	// Solution is the solution as plain text, for a problem that draws none.
	Solution string
	History  report.History
	Threads  int
	// Settings are in the shape of a configuration file.
	Settings map[string]any
	// Trust says what part plugins had in the proof, if there were any.
	Trust string
	// Program and Version say what made the page.
	Program, Version string
}

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style string
	//go:embed charts.js
	chartScript string
)

// HTML returns the page. Without scripts it still shows everything, but does not move.
func HTML(run Run) ([]byte, error) {
	// Parsing waits until now, as most runs write no page.
	layout, err := template.New("page").Funcs(template.FuncMap{"text": human.Escape}).Parse(markup)
	if err != nil {
		return nil, err
	}
	script := chartScript + run.Drawing.Script
	digest := sha256.Sum256([]byte(script))
	var page bytes.Buffer
	err = layout.Execute(&page, content{
		Run:   run,
		Style: template.CSS(style + run.Drawing.Style), Script: template.JS(script), ScriptDigest: base64.StdEncoding.EncodeToString(digest[:]),
	})
	if err != nil {
		return nil, fmt.Errorf("cannot write the page: %w", err)
	}
	return page.Bytes(), nil
}

// content is what the template sees.
type content struct {
	Run
	Style  template.CSS
	Script template.JS
	// ScriptDigest lets the browser run that script and no other.
	ScriptDigest string
}

// pair is a named figure or setting.
type pair struct{ Name, Value string }

func (c content) Title() string { return cmp.Or(c.Drawing.Title, c.Program) }

func (c content) Figures() (figures []pair) {
	add := func(name string, x float64, write func(float64) string) {
		if !math.IsNaN(x) && !math.IsInf(x, 0) {
			figures = append(figures, pair{name, write(x)})
		}
	}
	value := "cost"
	if c.Result.Maximize {
		value = "value"
	}
	add(fmt.Sprintf("%s (%s)", value, cmp.Or(c.Result.Objective, c.Result.Sense()+"d")), c.Result.Value, human.Grouped)
	add("bound", c.Result.Bound, human.Grouped)
	add("gap", c.Result.Gap, human.Percent)
	for _, figure := range c.Drawing.Figures {
		add(figure.Name, figure.Value, human.Grouped)
	}
	return append(figures, pair{"time", human.Time(c.Result.Elapsed)})
}
