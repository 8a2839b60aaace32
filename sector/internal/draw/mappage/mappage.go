// Package mappage draws the map, the table of sectors and each sector's printed sheet, for the page of a run.
package mappage

import (
	"embed"
	"html/template"
	"strings"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/sectormap"
)

//go:embed *.html *.css *.js
var files embed.FS

// Style returns the style sheet of what [HTML] returns.
func Style() string { return joined("map.css", "print.css") }

// Script returns what makes the map move. Without it the page still shows and prints everything.
func Script() string {
	return joined("view.js", "features.js", "sectors.js", "search.js", "controls.js")
}

func joined(names ...string) string {
	var all strings.Builder
	for _, name := range names {
		text, _ := files.ReadFile(name) // They are embedded.
		all.Write(text)
	}
	return all.String()
}

// HTML returns the map beside the table of its sectors, followed by the sheets, which only paper shows. They bear the title.
func HTML(m *sectormap.Map, title string) (template.HTML, error) {
	// Parsing waits until now, as most runs write no page.
	functions := template.FuncMap{"text": human.Escape, "letter": sectormap.MarkName, "spaced": spaced}
	layout, err := template.New("map.html").Funcs(functions).ParseFS(files, "*.html")
	if err != nil {
		return "", err
	}
	var part strings.Builder
	err = layout.Execute(&part, content{m, title, rowsOf(m)})
	return template.HTML(part.String()), err
}

// content is what the templates see.
type content struct {
	Map   *sectormap.Map
	Title string
	Rows  []sectorRow
}

// Layers holds no name that sectormap has not escaped.
func (c content) Layers() template.HTML { return template.HTML(c.Map.Layers() + c.Map.ScaleBar()) }

func (c content) NotACover() string { return sectormap.NotACover }

// Noun is what a reader looks for on this map.
func (c content) Noun() string {
	switch c.Map.Units {
	case atlas.Junctions, atlas.Streets:
		return "street"
	case atlas.Areas:
		return "area"
	}
	return "vertex"
}
