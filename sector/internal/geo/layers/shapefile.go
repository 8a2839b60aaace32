package layers

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/geo/areas"
	"github.com/branchprice/bp/sector/internal/geo/crs"
)

// Shapefiles follow the "ESRI Shapefile Technical Description" of 1998.

// ShapefileHeader is the size of the header of a .shp or .shx file.
const ShapefileHeader = 100

// SideFiles lists the extensions of the files that are read beside a .shp file.
func SideFiles() []string { return []string{".shx", ".dbf", ".prj", ".cpg"} }

// IsShapefile recognises a .shp file, and a .shx file too.
func IsShapefile(data []byte) bool { return bytes.HasPrefix(data, []byte("\x00\x00\x27\x0a")) }

// Shapefile returns the layer of a .shp file that starts with a header, and goes on if it has features. open returns the file with an extension, or nil if there is none.
func Shapefile(name string, header []byte, open func(extension string) ([]byte, error)) Layer {
	kind := Table
	if len(header) >= ShapefileHeader {
		kind = cmp.Or(kindOfShape(binary.LittleEndian.Uint32(header[32:])), Table)
	}
	if len(header) == ShapefileHeader {
		kind = Empty
	}
	return Layer{Name: name, Kind: kind, Open: func(warn func(string)) (*Contents, error) {
		files := map[string][]byte{}
		for _, extension := range append(SideFiles(), ".shp") {
			data, err := open(extension)
			if err != nil {
				return nil, err
			}
			files[extension] = data
		}
		return readShapefile(files, warn)
	}}
}

// The types of shapes. Those with heights count from 10, and those with measures from 20.
const (
	nullShape       = 0
	pointShape      = 1
	lineShape       = 3
	polygonShape    = 5
	multiPointShape = 8
)

// kindOfShape returns "" for a type that is not read.
func kindOfShape(shape uint32) Kind {
	if shape > 20+multiPointShape {
		return ""
	}
	return map[uint32]Kind{pointShape: Points, multiPointShape: Points, lineShape: Lines, polygonShape: Polygons}[shape%10]
}

func readShapefile(files map[string][]byte, warn func(string)) (*Contents, error) {
	records, err := shapeRecords(files[".shp"], files[".shx"])
	if err != nil {
		return nil, err
	}
	c := &Contents{System: strings.Trim(string(files[".prj"]), "\ufeff\x00 \t\r\n")}
	if c.System != "" && crs.ShortName(c.System) == "" {
		warn("its .prj file names no coordinate system on the Earth in well-known text, and is not heeded")
		c.System = ""
	}
	table := &dbaseTable{}
	if files[".dbf"] == nil {
		warn("there is no .dbf file beside it, so its features have no names, directions or demands")
	} else {
		table, err = openDBase(files[".dbf"], string(files[".cpg"]), warn)
		if err != nil {
			return nil, fmt.Errorf("its .dbf file: %w", err)
		}
		if table.rows != len(records) {
			return nil, fmt.Errorf("it has %d shapes, but its .dbf file has %d rows; they are not of one export, or one is cut short", len(records), table.rows)
		}
	}
	c.Columns = table.names
	for i, record := range records {
		if table.isDeleted(i) {
			continue
		}
		f := Feature{Number: i + 1, Values: table.values(i)}
		f.Geometry, err = shapeOf(record)
		if err != nil {
			return nil, fmt.Errorf("feature %d: %w", f.Number, err)
		}
		if err := c.add(f); err != nil {
			return nil, err
		}
	}
	return c, nil
}

var errShapefile = errors.New("the shapefile is damaged or cut short; copy or export it again")

// shapeRecords goes by the index if there is one, for an edited file may have its records out of order, and dead ones between them.
func shapeRecords(shapes, index []byte) (records [][]byte, err error) {
	const recordHeader = 8
	// Sizes and offsets count in words of two bytes.
	bytesAt := func(data []byte, at int) int { return 2 * int(binary.BigEndian.Uint32(data[at:])) }
	isWhole := func(data []byte) bool {
		return IsShapefile(data) && len(data) >= ShapefileHeader && bytesAt(data, 24) <= len(data)
	}
	if !isWhole(shapes) {
		return nil, errShapefile
	}
	hasIndex := isWhole(index)
	end, room := bytesAt(shapes, 24), len(shapes)
	if hasIndex {
		end = bytesAt(index, 24)
	}
	for at := ShapefileHeader; at+recordHeader <= end; at += recordHeader {
		start := at
		if hasIndex {
			start = bytesAt(index, at)
		}
		if start < ShapefileHeader || start+recordHeader > len(shapes) {
			return nil, errShapefile
		}
		size := bytesAt(shapes, start+4)
		room -= size
		if room < 0 || start+recordHeader+size > len(shapes) {
			return nil, errShapefile
		}
		if len(records) == MaxFeatures {
			return nil, errTooLarge
		}
		records = append(records, shapes[start+recordHeader:][:size])
		if !hasIndex {
			at += size
		}
	}
	return records, nil
}

// shapeOf reads no further than the points, so it passes heights and measures.
func shapeOf(record []byte) (g Geometry, err error) {
	const boxSize = 32
	c := cursor{rest: record, order: binary.LittleEndian}
	shape := c.uint32()
	switch {
	case shape == nullShape:
	case kindOfShape(shape) == "":
		return g, fmt.Errorf("its shape is of the type %d, which is no point, line or polygon", shape)
	case shape%10 == pointShape:
		g.Points = c.points(1, 0)
	case shape%10 == multiPointShape:
		c.take(boxSize)
		g.Points = append(g.Points, c.points(c.count(16), 0)...)
	default:
		c.take(boxSize)
		parts := partsOf(&c)
		if c.err == nil && shape%10 == lineShape {
			g.Lines = parts
		} else if c.err == nil {
			g.Polygons = nest(parts)
		}
	}
	return g, c.err
}

// partsOf leaves out the empty ones.
func partsOf(c *cursor) (parts [][]sector.Point) {
	starts := make([]int, c.count(4))
	count := c.count(16)
	for i := range starts {
		starts[i] = int(c.uint32())
	}
	points := c.points(count, 0)
	starts = append(starts, len(points))
	if c.err != nil || !slices.IsSorted(starts) {
		c.fail(errCutShort)
		return nil
	}
	for i := 1; i < len(starts); i++ {
		if starts[i] > starts[i-1] {
			parts = append(parts, slices.Clip(points[starts[i-1]:starts[i]]))
		}
	}
	return parts
}

// nest gives each hole to the smallest outer ring around it. Outer rings should run clockwise, and holes the other way.
// Not every tool heeds that, so a ring that runs like the largest counts as outer, and so does a hole that nothing surrounds.
func nest(rings [][]sector.Point) (polygons []atlas.Polygon) {
	for i, ring := range rings {
		rings[i] = closed(ring)
	}
	rings = slices.DeleteFunc(rings, func(ring []sector.Point) bool { return ring == nil })
	sizes, largest := make([]float64, len(rings)), 0.0
	for i, ring := range rings {
		sizes[i] = areas.RingArea(ring)
		if sizes[i]*sizes[i] > largest*largest {
			largest = sizes[i]
		}
	}
	var outers []areas.Shape
	var outerSizes []float64
	for i, ring := range rings {
		if sizes[i]*largest >= 0 {
			polygons, outers, outerSizes = append(polygons, atlas.Polygon{ring}), append(outers, areas.Shape{{ring}}), append(outerSizes, sizes[i]/largest)
		}
	}
	if len(outers) == len(rings) {
		return polygons
	}
	index := areas.New(outers, 0)
	for i, ring := range rings {
		if sizes[i]*largest >= 0 {
			continue
		}
		// An island within the hole may hold the point too, but is smaller than the hole.
		around := slices.DeleteFunc(index.Holding(areas.Inside(areas.Shape{{ring}}), false), func(k int) bool { return outerSizes[k] <= -sizes[i]/largest })
		if len(around) == 0 {
			polygons = append(polygons, atlas.Polygon{ring})
			continue
		}
		k := slices.MinFunc(around, func(a, b int) int { return cmp.Compare(outerSizes[a], outerSizes[b]) })
		polygons[k] = append(polygons[k], ring)
	}
	return polygons
}
