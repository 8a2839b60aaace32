package input

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

// extract gathers the nodes and streets of OpenStreetMap, in any order and from either encoding.
type extract struct {
	filter roadFilter
	nodes  []osmNode
	ways   []osmWay
	refs   int
}

// osmNode keeps a position in the unit of OpenStreetMap.
type osmNode struct {
	id       int64
	lon, lat int32
}

const osmUnitsPerDegree = 1e7

type osmWay struct {
	refs []int64
	way  direction
}

func newExtract(s *source) *extract { return &extract{filter: roadFilter{src: s}} }

var errTooManyPoints = fmt.Errorf("%w; cut a smaller extract", format.TooMany("points", maxPoints))

func (x *extract) addNode(id int64, at sector.Point) error {
	if !inRange(at) {
		return fmt.Errorf("node %d is at longitude %v and latitude %v, which is out of range", id, at.X, at.Y)
	}
	if len(x.nodes) == maxPoints {
		return errTooManyPoints
	}
	x.nodes = append(x.nodes, osmNode{id, int32(math.Round(at.X * osmUnitsPerDegree)), int32(math.Round(at.Y * osmUnitsPerDegree))})
	return nil
}

func (x *extract) addWay(refs []int64, t tags) error {
	if way := x.filter.pass(t, true); way != 0 {
		x.ways, x.refs = append(x.ways, osmWay{refs, way}), x.refs+len(refs)
	}
	if x.refs > maxPoints {
		return errTooManyPoints
	}
	return nil
}

func (x *extract) draft(s *source) (*draft, error) {
	if err := x.filter.report(); err != nil {
		return nil, err
	}
	const missing = -1
	pointOf := map[int64]int{}
	for _, way := range x.ways {
		for _, ref := range way.refs {
			pointOf[ref] = missing
		}
	}
	var ids []int64
	lines := polylines{id: func(point int) string { return strconv.FormatInt(ids[point], 10) }, measure: metresBetween, decimals: 2}
	for _, node := range x.nodes {
		if pointOf[node.id] == missing {
			pointOf[node.id], ids = len(ids), append(ids, node.id)
			lines.points = append(lines.points, sector.Point{X: float64(node.lon) / osmUnitsPerDegree, Y: float64(node.lat) / osmUnitsPerDegree})
		}
	}
	cut := 0
	for _, way := range x.ways {
		var run []int
		for _, ref := range way.refs {
			if point := pointOf[ref]; point != missing {
				run = append(run, point)
			} else { // no street is drawn across the gap
				lines.add(run, way.way, nil)
				run = nil
			}
		}
		if len(run) < len(way.refs) {
			cut++
		}
		lines.add(run, way.way, nil)
	}
	if lines.lines == nil {
		return nil, s.errorf("it lacks the nodes of its streets; export it with them, in Overpass by (._;>;);out;")
	}
	if cut > 0 {
		s.assume("%s cut off where the extract ends", counted(cut, "way"))
	}
	d, err := lines.draft(s)
	if err == nil {
		s.assume("lengths in metres")
		d.CRS, d.Credit = degrees, osmCredit
	}
	return d, err
}

func readOSM(s *source) (*draft, error) {
	x, wayTags := newExtract(s), tags{}
	var refs []int64
	err := s.walk("osm", xmlVisitor{open: func(e element) error {
		switch {
		case e.depth == 2:
			refs = nil
			if clear(wayTags); e.is("node") && !isDeleted(e) {
				_, err := x.addElement(e, "id")
				return err
			}
		case e.is("nd") && e.attribute("ref") != "": // Overpass leaves it out in relations
			ref, err := x.addElement(e, "ref")
			if refs = append(refs, ref); len(refs) > maxPoints {
				return errTooManyPoints
			}
			return err
		case e.is("tag"):
			wayTags.set(e.attribute("k"), e.attribute("v"))
		}
		return nil
	}, shut: func(e element, text []byte) error {
		switch {
		case e.is("way") && e.depth == 2 && !isDeleted(e):
			return x.addWay(refs, wayTags)
		case e.is("remark"): // as when a query has timed out
			s.warnf("the extract may be incomplete, for the server remarks: %s", format.Quoted(trimCell(string(text))))
		}
		return nil
	}})
	if err != nil {
		return nil, err
	}
	return x.draft(s)
}

// isDeleted knows the marks of the editor JOSM and of the API.
func isDeleted(e element) bool {
	return e.attribute("action") == "delete" || e.attribute("visible") == "false"
}

// addElement reads a node, or a way's reference to one, which may bring the position along.
func (x *extract) addElement(e element, idAttribute string) (int64, error) {
	id, err := strconv.ParseInt(e.attribute(idAttribute), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("the %s of a node must be a whole number, not %s", idAttribute, format.Quoted(e.attribute(idAttribute)))
	}
	lonText, latText := e.attribute("lon"), e.attribute("lat")
	if lonText == "" && latText == "" {
		return id, nil
	}
	lon, lonErr := strconv.ParseFloat(lonText, 64)
	lat, latErr := strconv.ParseFloat(latText, 64)
	if errors.Join(lonErr, latErr) != nil {
		return 0, fmt.Errorf("lon and lat of node %d must be numbers, not %s and %s", id, format.Quoted(lonText), format.Quoted(latText))
	}
	return id, x.addNode(id, sector.Point{X: lon, Y: lat})
}
