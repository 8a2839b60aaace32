// Package mappage draws the map and the table of sectors for the page of a run.
package mappage

import (
	_ "embed"
	"html/template"
	"strings"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector/internal/draw/sectormap"
)

var (
	//go:embed map.html
	markup string
	// Style is the style sheet of what [HTML] returns.
	//
	//go:embed map.css
	Style string
	// Script makes the map move. Without it the page still shows everything.
	//
	//go:embed map.js
	Script string
)

// HTML returns the map beside the table of its sectors.
func HTML(m *sectormap.Map) (template.HTML, error) {
	// Parsing waits until now, as most runs write no page.
	layout, err := template.New("map").Funcs(template.FuncMap{"text": human.Escape}).Parse(markup)
	if err != nil {
		return "", err
	}
	var part strings.Builder
	err = layout.Execute(&part, content{m})
	return template.HTML(part.String()), err
}

// content is what the template sees.
type content struct{ Map *sectormap.Map }

// Layers holds no name that sectormap has not escaped.
func (c content) Layers() template.HTML { return template.HTML(c.Map.Layers()) }
