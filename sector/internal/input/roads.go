package input

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
)

// Roads says which ways of OpenStreetMap are streets.
type Roads string

// The choices of roads.
const (
	// DriveRoads are the public roads for cars. This is the default.
	DriveRoads Roads = "drive"
	// ServiceRoads adds service roads, driveways and private roads.
	ServiceRoads Roads = "service"
	// AllRoads adds tracks and paths, and ignores one-way signs.
	AllRoads Roads = "all"
)

// The kinds of ways. Geofabrik writes "unknown" for "road", and adds a track's grade to its kind.
var (
	publicRoads = strings.Fields(`motorway trunk primary secondary tertiary unclassified residential living_street road unknown
		motorway_link trunk_link primary_link secondary_link tertiary_link`)
	paths = strings.Fields(`track track_grade1 track_grade2 track_grade3 track_grade4 track_grade5
		pedestrian footway path cycleway steps bridleway busway`)
	noRoads = strings.Fields(`construction proposed planned abandoned disused razed platform corridor elevator raceway bus_guideway
		bus_stop rest_area services escape emergency_bay via_ferrata ladder`)
	waterAndRails = strings.Fields("river stream canal drain ditch rail light_rail subway tram monorail narrow_gauge funicular cable_car chair_lift")
)

// The values of access that keep a car out. The last of noEntry are GMNS's uses.
var (
	noEntry     = strings.Fields("no agricultural forestry emergency military psv bus taxi walk bike")
	onlyByLeave = strings.Fields("private restricted")
)

// isOSMKind says whether a value is in OpenStreetMap's words for a kind of way.
func isOSMKind(value string) bool {
	return anyValue(value, func(kind string) bool {
		isRoad := slices.Contains(publicRoads, kind) && kind != "unknown" || kind == "service"
		return isRoad || slices.Contains(paths, kind) || slices.Contains(noRoads, kind)
	})
}

// kind returns the kind of way, or "" if none is given in OpenStreetMap's words.
func (t *tags) kind() string {
	switch {
	case t.highway != "":
		return t.highway
	case isOSMKind(t.class) || t.class == "unknown":
		return t.class
	case t.fromMap && isOSMKind(t.genericClass):
		return t.genericClass
	}
	return ""
}

func (t *tags) isWaterOrRails() bool {
	return slices.Contains(waterAndRails, cmp.Or(t.otherFeature, t.class))
}

// takes says whether a kind of way is a street. OSMnx lists several kinds for ways that it has merged.
func (roads Roads) takes(kinds string) bool {
	return anyValue(kinds, func(kind string) bool {
		switch {
		case kind == "service":
			return roads == ServiceRoads || roads == AllRoads
		case slices.Contains(paths, kind):
			return roads == AllRoads
		}
		return slices.Contains(publicRoads, kind)
	})
}

// mayEnter heeds the most specific key of access, and of two that are as specific, the one for this direction.
func (roads Roads) mayEnter(t *tags, inDirection [len(vehicleKeys)]string) bool {
	for level := range vehicleKeys {
		users := cmp.Or(inDirection[level], t.access[level])
		if users == "" {
			continue
		}
		return anyValue(users, func(user string) bool {
			if slices.Contains(onlyByLeave, user) {
				return roads == ServiceRoads
			}
			return !slices.Contains(noEntry, user)
		})
	}
	return true
}

// byAccess returns the directions that are open to cars.
func (roads Roads) byAccess(t *tags) (way direction) {
	if roads.mayEnter(t, t.forwardAccess) {
		way |= forward
	}
	if roads.mayEnter(t, t.backwardAccess) {
		way |= backward
	}
	if way == bothWays || t.reversed == "" {
		return way
	}
	// OSMnx has an edge for each direction, and gives both the tags of the way.
	if against, _ := truthOf(t.reversed); against {
		way = way.reversed()
	}
	return way & forward
}

// roadRules is the one interpretation of a street's attributes, for every map and every table of streets.
// It is shown all the tags of a file by survey, and then judges each by pass.
type roadRules struct {
	src *source
	tagReader
	dialect
	// isLayer says that the file holds lines, of which only some may be streets. A graph or a table lists its edges on purpose.
	isLayer bool
	// hasKinds says that the file tells the kinds of its ways in OpenStreetMap's words.
	hasKinds bool
	// hasWayIDs says that it has the ids of ways, and so was surely exported from a map.
	hasWayIDs bool
	// hasSigns says that some line says how it is driven.
	hasSigns bool

	kept, leftOut int
	// doubts holds, by key, the signs that were not understood.
	doubts map[string]doubt
	// unknownKind counts the ways that were left out for a highway that may be misspelt.
	unknownKind doubt
	// letter is a sign whose T or F was read as true or false.
	letter sign
}

type doubt struct {
	example string
	streets int
}

func (r *roadRules) survey(t *tags) {
	r.dialect.survey(t)
	r.hasKinds = r.hasKinds || isOSMKind(t.kind())
	r.hasWayIDs = r.hasWayIDs || t.fromMap
	r.hasSigns = r.hasSigns || r.signage(t).by.value != ""
}

// isRoad says whether --roads takes a line of this kind.
func (r *roadRules) isRoad(t *tags) bool {
	switch kind := t.kind(); {
	case t.isArea:
		return false
	case kind != "" && r.hasKinds:
		return r.src.Roads.takes(kind)
	case t.isWaterOrRails():
		return r.src.Roads == AllRoads && !r.hasKinds
	case t.class != "": // It is a kind of road in some other words.
		return true
	}
	// An export of a map has fences, power lines and the outlines of houses too. A line that was added by hand has no such tags.
	isSomethingElse := t.fromMap || t.hasOtherText || t.otherFeature != ""
	return !r.isLayer || !r.hasKinds || !isSomethingElse
}

// judge returns how a line may be driven, which is closed if it is no street.
func (r *roadRules) judge(t *tags) signage {
	if !r.isRoad(t) {
		return signage{way: closed, known: true}
	}
	if r.src.Roads == AllRoads && t.byCosts() != closed {
		return signage{way: bothWays, known: true}
	}
	s := r.signage(t)
	if r.isLayer && t.directed.value != "" && asFlag(t.shapeOrder.value) == "-1" { // GMNS has drawn the link from its end
		s.way = s.way.reversed()
	}
	s.way &= r.src.Roads.byAccess(t) & t.byCosts()
	s.known = s.known || s.way == closed || t.reverseCost != ""
	return s
}

// pass is judge, and keeps count for report.
func (r *roadRules) pass(t *tags) signage {
	s := r.judge(t)
	if s.way == closed {
		r.leftOut++
		if r.hasKinds && t.highway != "" && t.highway != "no" && !isOSMKind(t.highway) {
			r.unknownKind = doubt{cmp.Or(r.unknownKind.example, t.highway), r.unknownKind.streets + 1}
		}
		return s
	}
	r.kept++
	if r.src.Roads == AllRoads {
		return s
	}
	if !s.known {
		r.doubt(s.by)
	}
	if way, known := r.travel(t); !known || way != s.way {
		r.doubt(t.travel)
	}
	r.doubt(t.unknown)
	if !r.lettersAreEnds && (s.by.value == "T" || s.by.value == "F") {
		r.letter = s.by
	}
	return s
}

func (r *roadRules) doubt(s sign) {
	const mostKeys = 5
	if r.doubts == nil {
		r.doubts = map[string]doubt{}
	}
	earlier, seen := r.doubts[s.key]
	if s.value != "" && (seen || len(r.doubts) < mostKeys) {
		r.doubts[s.key] = doubt{cmp.Or(earlier.example, s.value), earlier.streets + 1}
	}
}

// report tells what was left out or not understood, and fails if no street is left.
func (r *roadRules) report() error {
	r.src.heeded["roads"] = true
	if r.unknownKind.streets > 0 {
		r.src.warnf("left out %s whose highway is of no known kind, such as %s", counted(r.unknownKind.streets, "way"), format.Quoted(r.unknownKind.example))
	}
	switch {
	case r.kept == 0 && r.leftOut > 0:
		return r.src.errorf("none of its %s is a drivable street; --roads service or --roads all takes more", counted(r.leftOut, "way"))
	case r.kept == 0:
		return r.src.errorf("it holds no streets")
	case r.leftOut > 0:
		r.src.assume("drivable streets only, without %s (--roads takes more)", counted(r.leftOut, "other way"))
	}
	for _, key := range slices.Sorted(maps.Keys(r.doubts)) {
		d := r.doubts[key]
		r.src.warnf("%s looks like a direction, but its value %s is not understood, so it is not heeded for %s; "+
			"bp reads oneway, with yes, no, or -1 for one way backwards", format.Quoted(key), format.Quoted(d.example), counted(d.streets, "street"))
	}
	if r.letter.value != "" {
		r.src.warnf("under %s, T is read as true and F as false; if F is forward and T backward, write FT and TF", format.Quoted(r.letter.key))
	}
	return nil
}
