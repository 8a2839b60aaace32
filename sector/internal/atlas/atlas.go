// Package atlas holds what a planner's files tell beside the instance: the streets and areas behind its vertices,
// their names, and the user's own columns. The readers fill it, the writers show it, and the solver never sees it.
package atlas

import "github.com/branchprice/bp/sector"

// None stands for a vertex that there is not.
const None = -1

// SectorColumn heads the sectors in a table. Those that the user's own table already had move to EarlierSectorColumn.
const (
	SectorColumn        = "sector"
	EarlierSectorColumn = "sector_before"
)

// Units says what a vertex of the instance stands for.
type Units string

// The units of a plan. The empty Units is that of an instance without a map, whose vertices are just places.
const (
	Junctions Units = "junctions"
	Streets   Units = "streets"
	Areas     Units = "areas"
)

// Atlas describes an instance. Its zero value says nothing. All positions are in the coordinates of the vertices.
type Atlas struct {
	Units Units
	// Path is the file that the instance was read from, and Sheet its sheet or layer, if it has any.
	Path, Sheet string
	// Streets holds the stretches of street between junctions, where the units are Junctions or Streets.
	Streets       []Street
	StreetColumns []string
	// Places is empty, or describes each vertex, where the units are not Streets.
	Places       []Place
	PlaceColumns []string
	// Demands is nil unless a table or a layer of demands was read.
	Demands *Demands
	// Measures is empty, or holds for each resource the unit of measure, such as "m", or "" if that is not known.
	Measures []string
	// CRSDefinition is the coordinate system of the vertices in well-known text, if they are in a plane and their file had such text.
	CRSDefinition string
	// LengthMeasure is the unit of measure of the lengths, or "" if that is not known.
	LengthMeasure string
}

// Street is a stretch of street between two junctions. A street that can be driven both ways is listed once.
type Street struct {
	ID, Name string
	// Vertex is the street's own vertex where the units are Streets, and otherwise None.
	Vertex int
	// From and To are the vertices at its ends where the units are Junctions, and otherwise None.
	From, To int
	Length   float64
	// Row is the line, row or feature of Atlas.Path that the street comes from, from 1, or 0 if that is not known.
	Row int
	// OtherRows list the street too, as that of its other direction may.
	OtherRows []int
	// Line runs from the first end to the second, and holds both. It is empty if there are no coordinates.
	Line []sector.Point
	// Cells holds a value for each of Atlas.StreetColumns.
	Cells []Cell
}

// Place is a junction, a point or an area.
type Place struct {
	Name string
	// Row is as that of a Street.
	Row int
	// Shape is empty unless the place is an area.
	Shape []Polygon
	// Cells holds a value for each of Atlas.PlaceColumns.
	Cells []Cell
}

// Polygon is an outer ring, followed by its holes. Each ring ends with its first point.
type Polygon [][]sector.Point

// Demands is the user's own table of bins or areas, with the vertices that took each row's demand.
type Demands struct {
	// Path is the file that was read, and Sheet its sheet or layer, if it has any.
	Path, Sheet string
	Columns     []string
	Rows        []DemandRow
}

// DemandRow is a bin, or an area that carries demand.
type DemandRow struct {
	// ID is the row's id, or else its number among the rows, from 1.
	ID, Name string
	// Line is the row's number in its file or sheet, from 1.
	Line int
	// At is a bin's position, or a point within an area.
	At             sector.Point
	HasCoordinates bool
	// Shape is empty unless the row is an area.
	Shape []Polygon
	// Vertex took the row's demand, or the greatest share of it. It is None if the row was left out.
	Vertex int
	// Demand holds a value for each resource.
	Demand []float64
	// Cells holds a value for each of Demands.Columns.
	Cells []Cell
}

// Cell is a value in one of the user's own columns.
type Cell struct {
	// Text is the value as the file had it, and is empty if there was none.
	Text string
	// IsNumber says that the file typed the value as a number, whose Text then has a decimal point.
	// All else stays text, as a postcode with a leading zero must.
	IsNumber bool
}
