package input

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// extract gathers the nodes and streets of OpenStreetMap, in any order and from any encoding.
type extract struct {
	rules roadRules
	// nodes is in chunks, for a slice that grows needs twice its size at times.
	nodes     [][]osmNode
	nodeCount int
	ways      []osmWay
	refs      int
	// ends holds the ends of the streets so far, so that too many are refused before all is read.
	ends map[int64]struct{}
	// last is the object that was read before.
	last osmObject
}

// osmNode keeps a position in the unit of OpenStreetMap.
type osmNode struct {
	id       int64
	lon, lat int32
}

const osmUnitsPerDegree = 1e7

func (n osmNode) position() sector.Point {
	return sector.Point{X: float64(n.lon) / osmUnitsPerDegree, Y: float64(n.lat) / osmUnitsPerDegree}
}

type osmWay struct {
	refs   []int64
	way    direction
	level  level
	origin *record
}

// osmObject is one version of a node, a way or a relation.
type osmObject struct{ kind, id, version string }

func newExtract(s *source) *extract {
	// OpenStreetMap has no T for true, so the letter has come from Geofabrik.
	rules := roadRules{src: s, hasKinds: true, dialect: dialect{lettersAreEnds: true}}
	return &extract{rules: rules, ends: map[int64]struct{}{}}
}

var (
	errTooManyPoints = fmt.Errorf("%w; cut a smaller extract", format.TooMany("points", maxPoints))
	errHistory       = errors.New("it is a history file, or a merge of extracts of different dates; osmium time-filter keeps the last state")
)

// checkVersion relies on the versions of an object following each other, as they do in a history file.
func (x *extract) checkVersion(next osmObject) error {
	last := x.last
	x.last = next
	if next.id == last.id && next.kind == last.kind && next.version != last.version && next.version != "" && last.version != "" {
		return fmt.Errorf("%.20s %.20s is there in two versions, so %w", next.kind, next.id, errHistory)
	}
	return nil
}

func parseNodeID(word string) (int64, error) {
	id, err := strconv.ParseInt(strings.TrimSuffix(word, ".0"), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("the id of a node must be a whole number, not %s", format.Quoted(word))
	}
	return id, nil
}

// addNodeAt passes a node without a position.
func (x *extract) addNodeAt(id int64, lonText, latText string) error {
	if lonText == "" && latText == "" {
		return nil
	}
	lon, lonErr := parseFloat(lonText)
	lat, latErr := parseFloat(latText)
	if lonErr != nil || latErr != nil {
		return fmt.Errorf("lon and lat of node %d must be numbers, not %s and %s", id, format.Quoted(lonText), format.Quoted(latText))
	}
	return x.addNode(id, sector.Point{X: lon, Y: lat})
}

func (x *extract) addNode(id int64, at sector.Point) error {
	const chunkSize = 1 << 12
	if !inRange(at) {
		return fmt.Errorf("node %d is at longitude %v and latitude %v, which is out of range", id, at.X, at.Y)
	}
	if x.nodeCount == maxPoints {
		return errTooManyPoints
	}
	if x.nodeCount%chunkSize == 0 {
		x.nodes = append(x.nodes, make([]osmNode, 0, chunkSize))
	}
	chunk := &x.nodes[len(x.nodes)-1]
	*chunk = append(*chunk, osmNode{id, int32(math.Round(at.X * osmUnitsPerDegree)), int32(math.Round(at.Y * osmUnitsPerDegree))})
	x.nodeCount++
	return nil
}

func isHighway(wayTags []property) bool {
	return slices.ContainsFunc(wayTags, func(p property) bool { return sameName(p.key, "highway") && p.value != "" })
}

// addWay keeps a copy of the references, if the way is a street.
func (x *extract) addWay(id string, refs []int64, wayTags []property) error {
	if !isHighway(wayTags) {
		return nil
	}
	t := x.rules.tagsOf(wayTags)
	if t.highway == "" {
		return nil
	}
	way := x.rules.pass(&t).way
	if way == closed || len(refs) < 2 {
		return nil
	}
	x.refs += len(refs)
	if x.refs > maxPoints {
		return errTooManyPoints
	}
	// Of all the tags, a planner needs those that find the way again.
	origin := &record{name: x.rules.src.nameAmong(wayTags), properties: []property{{"osm_id", id}, {"highway", t.highway}}}
	x.ways = append(x.ways, osmWay{slices.Clone(refs), way, t.level(), origin})
	x.ends[refs[0]] = struct{}{}
	x.ends[refs[len(refs)-1]] = struct{}{}
	if len(x.ends) > instancefile.MaxVertices && x.nodeCount > instancefile.MaxVertices {
		return errTooManyJunctions
	}
	return nil
}

func (s *source) warnOfRemark(remark string) {
	s.warnf("the extract may be incomplete, for the server remarks: %s", format.Quoted(trimCell(remark)))
}

func (x *extract) draft(s *source) (*draft, error) {
	if err := x.rules.report(); err != nil {
		return nil, err
	}
	lines := &polylines{measure: metresBetween, inDegrees: true, inMetres: true, noding: noded}
	pointOf, err := x.addPoints(lines)
	if err != nil {
		return nil, s.errorf("%w", err)
	}
	cut := x.addLines(lines, pointOf)
	if lines.lines == nil {
		return nil, s.errorf("it lacks the nodes of its streets; export it with them, in Overpass by (._;>;);out;")
	}
	if cut > 0 {
		s.assume("%s cut off where the extract ends", counted(cut, "way"))
	}
	d, err := lines.draft(s)
	if err != nil {
		return nil, err
	}
	s.assume("lengths in metres")
	d.CRS, d.Credit, d.leftOutWays = degrees, osmCredit, x.rules.leftOut
	return d, nil
}

// missingNode stands for the point of a node that the extract lacks.
const missingNode = -1

// addPoints makes a point of each node that a street has.
func (x *extract) addPoints(lines *polylines) (pointOf map[int64]int, err error) {
	pointOf = make(map[int64]int, min(x.refs, x.nodeCount))
	for _, way := range x.ways {
		for _, ref := range way.refs {
			pointOf[ref] = missingNode
		}
	}
	var ids []int64
	for _, chunk := range x.nodes {
		for _, node := range chunk {
			switch point, used := pointOf[node.id]; {
			case !used:
			case point == missingNode:
				pointOf[node.id] = len(ids)
				ids = append(ids, node.id)
				lines.points = append(lines.points, node.position())
			case lines.points[point] != node.position():
				return nil, fmt.Errorf("node %d is there at two positions, so %w", node.id, errHistory)
			}
		}
	}
	lines.id = func(point int) string {
		if point >= len(ids) { // --snap has added it
			return fmt.Sprintf("%v,%v", lines.points[point].X, lines.points[point].Y)
		}
		return strconv.FormatInt(ids[point], 10)
	}
	return pointOf, nil
}

// addLines returns how many ways lack a node. No street is drawn across the gap.
func (x *extract) addLines(lines *polylines, pointOf map[int64]int) (cut int) {
	for _, way := range x.ways {
		line := polyline{way: way.way, level: way.level, origin: way.origin}
		for _, ref := range way.refs {
			point := pointOf[ref]
			if point == missingNode {
				lines.add(line)
				line.points = nil
				continue
			}
			line.points = append(line.points, point)
		}
		if len(line.points) < len(way.refs) {
			cut++
		}
		lines.add(line)
	}
	return cut
}
