package input

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// tags holds what a line, a row or an edge says of whether and how it is driven, whichever tool has written it.
// Its words are in small letters, except those of a sign.
type tags struct {
	// highway is OpenStreetMap's kind of road. class is what other tools call a kind, which may be in words of their own.
	highway, class string
	// genericClass has a key such as "type", which only an export of a map uses for the kind of road.
	genericClass string
	junction     string
	isArea       bool
	// bridge, tunnel and layer tell its level.
	bridge, tunnel, layer string
	// fromMap says that it has the id of a way, or Overture's subtype.
	fromMap bool
	// otherFeature is the kind of a river or a railway.
	otherFeature string
	// hasOtherText says that some key that bp does not know has a word for its value, or a prefix as in "building:levels".
	hasOtherText bool

	// oneWay and the three of access are indexed as vehicleKeys is.
	oneWay                                [len(vehicleKeys)]sign
	access, forwardAccess, backwardAccess [len(vehicleKeys)]string

	directed, twoWay, travel sign
	// shapeOrder is GMNS's dir_flag.
	shapeOrder sign
	// reversed is OSMnx's mark of an edge that runs against its way.
	reversed string
	// cost and reverseCost are pgRouting's. A negative one closes its direction.
	cost, reverseCost string
	// unknown has a key that looks like a direction.
	unknown sign
}

// sign is a key and a value that may tell a direction, as the file spells them.
type sign struct{ key, value string }

// vehicleKeys are the keys of access that cover a car, the most specific first.
var vehicleKeys = [...]string{"motorcar", "motorvehicle", "vehicle", "access"}

const anyVehicle = len(vehicleKeys) - 1

// tagSynonyms includes the keys that a shapefile has cut to ten characters.
var tagSynonyms = map[string]string{
	"motorvehi": "motorvehicle", "motorveh": "motorvehicle", "onewaymot": "onewaymotorvehicle", "reverseco": "reversecost",
	"alloweduses": "access", "rcost": "reversecost", "revcost": "reversecost",
	"isoneway": "oneway", "onewaystreet": "oneway", "einbahn": "oneway", "einbahnstrasse": "oneway", "einbahnstraße": "oneway",
	"sensunique": "oneway", "sensounico": "oneway", "isdirected": "directed",
	"istwoway": "twoway", "bidirectional": "twoway", "bothways": "twoway", "undirected": "twoway",
	"dir": "direction", "dirtravel": "direction", "traveldir": "direction", "trafdir": "direction", "traveldirection": "direction",
	"onewaydir": "direction", "onewaydirection": "direction",
	"facilitytype": "fclass", "linktypename": "fclass", "class": "type",
	"osmwayid": "osmid", "alltags": "tags", "othertags": "tags",
}

// tagKey spells a key in small letters and digits. Exports put "_" for ":", and a flattened object has "tags." before its keys.
func tagKey(key string) string {
	for _, prefix := range []string{"tags.", "tags/", "tags_", "tags:", "tag:"} {
		key = strings.TrimPrefix(key, prefix)
	}
	key = plain(key)
	if synonym, ok := tagSynonyms[key]; ok {
		return synonym
	}
	return key
}

// isBlank knows what pandas, R and databases write for no value.
func isBlank(word string) bool {
	switch word {
	case "", "nan", "null", "na", "<na>", `\n`:
		return true
	}
	return false
}

// keyMeaning is what the spelling of a key tells.
type keyMeaning struct {
	// name is as tagKey spells it.
	name               string
	looksLikeDirection bool
}

// tagReader remembers the keys of a file, which repeat in every line.
type tagReader struct{ meanings map[string]keyMeaning }

func (r *tagReader) meaningOf(key string) keyMeaning {
	const mostKeys = 10_000
	meaning, known := r.meanings[key]
	if known {
		return meaning
	}
	if r.meanings == nil || len(r.meanings) == mostKeys {
		r.meanings = map[string]keyMeaning{}
	}
	r.meanings[key] = keyMeaning{tagKey(key), looksLikeDirection(key)}
	return r.meanings[key]
}

func (r *tagReader) tagsOf(properties []property) (t tags) {
	for _, p := range slices.Backward(properties) { // The first of a key wins.
		meaning := r.meaningOf(p.key)
		value := strings.TrimSpace(strings.TrimPrefix(p.value, typed))
		if meaning.name != "tags" {
			t.set(meaning, sign{p.key, value})
			continue
		}
		t.fromMap = t.fromMap || p.key != "tags" && value != "" // Only GDAL writes other_tags or all_tags.
		for s := range packedTags(value) {
			t.set(r.meaningOf(s.key), s)
		}
	}
	return t
}

// set notes one attribute.
func (t *tags) set(key keyMeaning, s sign) {
	word := strings.ToLower(s.value)
	if isBlank(word) {
		return
	}
	switch key.name {
	case "highway":
		t.highway = word
	case "fclass":
		t.class = word
	case "type":
		t.genericClass = word
	case "junction":
		t.junction = word
	case "area":
		t.isArea = word == "yes"
	case "bridge":
		t.bridge = word
	case "tunnel":
		t.tunnel = word
	case "layer":
		t.layer = word
	case "osmid":
		t.fromMap = true
	case "subtype":
		t.fromMap = t.fromMap || word == "road" || word == "rail" || word == "water"
	case "waterway", "railway", "aerialway":
		t.otherFeature = word
	case "oneway":
		// osm2pgrouting writes a code of its own as one_way, beside the word.
		if t.oneWay[anyVehicle].key != "oneway" || s.key == "oneway" {
			t.oneWay[anyVehicle] = s
		}
	case "directed":
		t.directed = s
	case "twoway":
		t.twoWay = s
	case "direction":
		t.travel = s
	case "dirflag":
		t.shapeOrder = s
	case "reversed":
		t.reversed = word
	case "cost":
		t.cost = word
	case "reversecost":
		t.reverseCost = word
	case "name", "ref", "id", "from", "to", "u", "v", "geometry", "wkt":
	default:
		t.setOther(key, s, word)
	}
}

func (t *tags) setOther(key keyMeaning, s sign, word string) {
	for level, vehicle := range vehicleKeys {
		before, after, found := strings.Cut(key.name, vehicle)
		switch {
		case !found:
			continue
		case before == "oneway" && after == "":
			t.oneWay[level] = s
		case before == "" && after == "":
			t.access[level] = word
		case before == "" && after == "forward":
			t.forwardAccess[level] = word
		case before == "" && after == "backward":
			t.backwardAccess[level] = word
		default:
			continue
		}
		return
	}
	if s.value == "FT" || s.value == "TF" || key.looksLikeDirection {
		t.unknown = s
	}
	t.hasOtherText = t.hasOtherText || strings.ContainsFunc(word, unicode.IsLetter) || strings.Contains(s.key, ":")
}

// level tells a bridge or a tunnel from what it passes over or under.
type level int

const ground level = 0

func (t *tags) level() level {
	const highest = 5
	layer, _ := strconv.ParseFloat(cmp.Or(t.layer, "0"), 64) // The name of a drawing's layer gives 0.
	if layer != 0 && math.Abs(layer) <= highest {
		return level(layer)
	}
	isSet := func(word string) bool {
		truth, known := truthOf(word)
		return truth || !known && word != "" // as "viaduct"
	}
	switch {
	case isSet(t.bridge):
		return 1
	case isSet(t.tunnel):
		return -1
	}
	return ground
}

var (
	directionParts = strings.Fields("oneway twoway direction directed direcao direção richtung richting einbahn sentido ensrettet enkelrikt accessrestrictions")
	directionWords = strings.Fields("dir sens senso")
	// otherTraffic are the parts of keys that give a direction to something other than cars.
	otherTraffic = strings.Fields("bicycle bike cycle foot sidewalk bus psv taxi tram moped mofa horse hgv emergency parking sign stop camera roof")
)

// looksLikeDirection says whether a key may tell in which direction cars drive.
func looksLikeDirection(key string) bool {
	name := plain(key)
	holds := func(part string) bool { return strings.Contains(name, part) }
	if slices.ContainsFunc(directionParts, holds) {
		return !slices.ContainsFunc(otherTraffic, holds)
	}
	for word := range strings.FieldsFuncSeq(strings.ToLower(key), func(c rune) bool { return !unicode.IsLetter(c) }) {
		if slices.Contains(directionWords, word) {
			return !slices.ContainsFunc(otherTraffic, holds)
		}
	}
	return false
}

// anyValue says whether a test holds for one of the values in a list.
// OpenStreetMap writes a;b, OSMnx ['a', 'b'] or, under Python 2, [u'a', u'b'], and GDAL (2:a,b).
func anyValue(list string, holds func(value string) bool) bool {
	if strings.HasPrefix(list, "(") {
		list = list[strings.IndexByte(list, ':')+1:]
	}
	for value := range strings.FieldsFuncSeq(list, func(c rune) bool { return c == ';' || c == ',' }) {
		value = strings.TrimPrefix(strings.Trim(value, "[]{}() \t\n"), "u'")
		if holds(strings.Trim(value, `'"`)) {
			return true
		}
	}
	return false
}
