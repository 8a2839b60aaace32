package planfile

import (
	_ "embed"
	"fmt"
	"strings"
	"text/template"

	"github.com/branchprice/bp/internal/palette"
)

//go:embed style.qml
var styleText string

var styleTemplate = template.Must(template.New("style").Funcs(template.FuncMap{"rgb": rgb}).Parse(styleText))

// look is how QGIS draws a layer. Its exported fields are for the template.
type look struct {
	// geometry is the type of the shapes as a GeoPackage names it, and Symbol that of their symbol as QGIS does.
	geometry, Symbol string
	// Size is the diameter of a marker or the width of a line, in millimetres.
	Size float64
	// Opacity is that of a filling, from 0 to 255.
	Opacity int
	// Label is the field to write on the map, if any.
	Label string
	// IsWarning draws every shape in red, whatever its sector.
	IsWarning bool
}

var (
	streetLook   = look{geometry: "LINESTRING", Symbol: "line", Size: 0.8, Label: "name"}
	placeLook    = look{geometry: "POINT", Symbol: "marker", Size: 2}
	binLook      = look{geometry: "POINT", Symbol: "marker", Size: 1.6}
	centerLook   = look{geometry: "POINT", Symbol: "marker", Size: 6.5, Label: "sector"}
	obstacleLook = look{geometry: "POINT", Symbol: "marker", Size: 5, IsWarning: true}
	areaLook     = look{geometry: "MULTIPOLYGON", Symbol: "fill", Size: 0.15, Opacity: 70}
	outlineLook  = look{geometry: "MULTIPOLYGON", Symbol: "fill", Size: 0.4, Opacity: 40}
)

// category is a line of a layer's legend. One without a value takes all that no other does.
type category struct {
	look
	Value, Title string
	Color        palette.Color
}

const (
	grey palette.Color = 0x8a939e
	red  palette.Color = 0xd7191c
)

// qml returns the layer's style in the XML of QGIS, with a colour for each sector.
func (l look) qml(colors []palette.Color) (string, error) {
	var categories []category
	for i, color := range colors {
		categories = append(categories, category{l, fmt.Sprint(i + 1), fmt.Sprint("Sector ", i+1), color})
	}
	categories = append(categories, category{l, "", "No sector", grey})
	if l.IsWarning {
		categories = []category{{l, "", "", red}}
	}
	var text strings.Builder
	err := styleTemplate.Execute(&text, struct {
		look
		Categories []category
	}{l, categories})
	return text.String(), err
}

func rgb(c palette.Color) string { return fmt.Sprintf("%d,%d,%d", c>>16, c>>8&0xff, c&0xff) }
