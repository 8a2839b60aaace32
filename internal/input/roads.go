package input

import (
	"cmp"
	"slices"
	"strings"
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

// tags holds those of a way that tell whether and how it is driven, with values in small letters.
type tags map[string]string

var heededTags = []string{"highway", "area", "oneway", "junction", "access", "vehicle", "motor_vehicle", "motorcar"}

func (t tags) set(key, value string) {
	if key = strings.ToLower(strings.TrimSpace(key)); slices.Contains(heededTags, key) {
		if value = strings.ToLower(strings.TrimSpace(value)); value != "nan" { // pandas writes that for no value
			t[key] = value
		}
	}
}

var (
	publicRoads = strings.Fields("motorway trunk primary secondary tertiary unclassified residential living_street road")
	paths       = strings.Fields("track pedestrian footway path cycleway steps bridleway busway")
	noEntry     = strings.Fields("no private agricultural forestry emergency psv bus")
)

// admits reports whether a way is a street.
func (roads Roads) admits(t tags) bool {
	access := cmp.Or(t["motorcar"], t["motor_vehicle"], t["vehicle"], t["access"])
	open := roads == AllRoads || !slices.Contains(noEntry, access) || roads == ServiceRoads && access == "private"
	if t["area"] == "yes" || !open {
		return false
	}
	// OSMnx writes a list of kinds for ways that it has merged.
	return slices.ContainsFunc(strings.FieldsFunc(t["highway"], func(c rune) bool { return c != '_' && (c < 'a' || c > 'z') }), func(kind string) bool {
		return slices.Contains(publicRoads, strings.TrimSuffix(kind, "_link")) ||
			kind == "service" && (roads == ServiceRoads || roads == AllRoads) || slices.Contains(paths, kind) && roads == AllRoads
	})
}

// direction knows the ways that are one-way without saying so.
func (roads Roads) direction(t tags) (way direction, known bool) {
	switch {
	case roads == AllRoads:
		return bothWays, true
	case t["oneway"] == "" && (t["junction"] == "roundabout" || t["junction"] == "circular" || t["highway"] == "motorway"):
		return forward, true
	}
	return parseOneWay(t["oneway"])
}

// roadFilter applies --roads, and counts what it leaves out.
type roadFilter struct {
	src            *source
	kept, leftOut  int
	unclear        int
	unclearExample string
}

// pass returns 0 for a way that is no street.
func (f *roadFilter) pass(t tags, needsHighway bool) direction {
	if (needsHighway || t["highway"] != "") && !f.src.Roads.admits(t) {
		if t["highway"] != "" {
			f.leftOut++
		}
		return 0
	}
	way, known := f.src.Roads.direction(t)
	if f.kept++; !known {
		f.unclear, f.unclearExample = f.unclear+1, t["oneway"]
	}
	return way
}

func (f *roadFilter) report() error {
	f.src.heeded["roads"] = true
	switch {
	case f.kept == 0 && f.leftOut > 0:
		return f.src.errorf("none of its %s is a drivable street; --roads service or --roads all takes more", counted(f.leftOut, "highway"))
	case f.kept == 0:
		return f.src.errorf("it holds no streets")
	case f.leftOut > 0:
		f.src.assume("drivable streets only, without %s (--roads takes more)", counted(f.leftOut, "other way"))
	}
	if f.unclear > 0 {
		f.src.warnf("oneway: %v; read as two-way, for %s", notOneWay(f.unclearExample), counted(f.unclear, "street"))
	}
	return nil
}
