package input

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/format"
)

// direction says how a street may be driven, by the order of its points.
type direction uint8

const (
	closed   direction = 0
	forward  direction = 1
	backward direction = 2
	bothWays           = forward | backward
)

func (d direction) reversed() direction { return d&forward<<1 | d&backward>>1 }

// asFlag spells a number in its shortest form, for a column of reals has 1.000 for 1. It returns any other word as it is.
func asFlag(word string) string {
	if len(word) < 2 || !strings.ContainsAny(word, "01") {
		return word
	}
	number, err := strconv.ParseFloat(strings.Replace(typeset.Replace(word), ",", ".", 1), 64)
	if err != nil {
		return word
	}
	return strconv.FormatFloat(number, 'g', -1, 64)
}

// truthOf reads yes and no, as programs and spreadsheets in several languages write them.
func truthOf(word string) (truth, known bool) {
	switch strings.ToLower(asFlag(word)) {
	case "yes", "y", "true", "t", "1", "x", "oui", "vrai", "ja", "j", "wahr", "si", "sí", "sì", "sim", "verdadero", "vero", "waar":
		return true, true
	case "no", "n", "false", "f", "0", "none", "non", "faux", "nein", "nej", "nee", "falsch", "não", "falso", "onwaar":
		return false, true
	}
	return false, false
}

// namedDirection reads the words that mean the same under any key.
func namedDirection(word string) (way direction, known bool) {
	switch plain(word) {
	case "ft", "forward", "forwards", "with", "oneway":
		return forward, true
	case "tf", "backward", "backwards", "against", "reverse", "reversed":
		return backward, true
	case "b", "both", "bothways", "twoway", "bidirectional", "reversible", "alternating", "unknown":
		return bothWays, true
	}
	return bothWays, false
}

// dialect is what a whole file shows of its way to write directions. It settles the letters that have two meanings.
type dialect struct {
	// lettersAreEnds says that F is "from the start" and T "towards it", as Geofabrik and HERE write, and not false and true.
	lettersAreEnds bool
	// hasFromTo and hasYes say that some street is marked FT or TF, and that one is marked yes.
	// Beside FT and TF alone, N is ArcGIS's mark of a street that is closed in both directions.
	hasFromTo, hasYes bool
}

func (d *dialect) survey(t *tags) {
	if isOSMKind(t.class) {
		d.lettersAreEnds = true
	}
	for _, s := range [2]sign{t.oneWay[anyVehicle], t.travel} {
		switch strings.ToLower(s.value) {
		case "b":
			d.lettersAreEnds = true
		case "ft", "tf":
			d.lettersAreEnds, d.hasFromTo = true, true
		case "y", "yes":
			d.hasYes = true
		}
	}
}

// lettered reads the single letters whose meaning depends on the dialect.
func (d dialect) lettered(word string) (way direction, known bool) {
	switch letter := strings.ToLower(word); {
	case letter == "f" && d.lettersAreEnds:
		return forward, true
	case letter == "t" && d.lettersAreEnds:
		return backward, true
	case letter == "n" && d.hasFromTo && !d.hasYes:
		return closed, true
	}
	return bothWays, false
}

// oneWay reads the value of a key such as oneway.
func (d dialect) oneWay(word string) (way direction, known bool) {
	if way, ok := d.lettered(word); ok {
		return way, true
	}
	if asFlag(word) == "-1" {
		return backward, true
	}
	truth, known := truthOf(word)
	switch {
	case !known:
		return namedDirection(word)
	case truth:
		return forward, true
	}
	return bothWays, true
}

// travel reads a key such as direction, under which a number or N may as well be a bearing.
// In OpenStreetMap that key is about signs and slopes.
func (d dialect) travel(t *tags) (way direction, known bool) {
	if t.travel.value == "" || t.highway != "" && t.travel.key == "direction" {
		return bothWays, false
	}
	if way, ok := d.lettered(t.travel.value); ok && way != closed {
		return way, true
	}
	return namedDirection(t.travel.value)
}

// signage is what the signs of a street say.
type signage struct {
	way direction
	// by is the sign that was heeded. It is empty if there is none.
	by sign
	// known says whether its value was understood. If not, the street is two-way.
	known bool
}

// signage heeds the most specific sign, and knows the ways that are one-way without any.
func (d dialect) signage(t *tags) signage {
	travel, travelKnown := d.travel(t)
	heeded := func(s sign, read func(string) (direction, bool)) signage {
		way, known := read(s.value)
		if way == forward && travel == backward { // One key says that it is one-way, and another which way.
			way = backward
		}
		return signage{way, s, known}
	}
	for _, s := range t.oneWay {
		if s.value != "" {
			return heeded(s, d.oneWay)
		}
	}
	switch {
	case t.directed.value != "":
		return heeded(t.directed, dialect{}.oneWay)
	case t.twoWay.value != "":
		return heeded(t.twoWay, twoWay)
	case t.shapeOrder.value != "":
		return heeded(t.shapeOrder, byShapeOrder)
	case travelKnown:
		return signage{travel, t.travel, true}
	case t.junction == "roundabout" || t.junction == "circular" || t.highway == "motorway":
		return signage{way: forward, known: true}
	}
	return signage{way: bothWays, known: true}
}

func twoWay(word string) (way direction, known bool) {
	truth, known := truthOf(word)
	if known && !truth {
		return forward, true
	}
	return bothWays, known
}

// byShapeOrder reads dir_flag where GMNS's directed is missing. It leaves -1 unread: by the standard that turns
// only the shape of a link, while some programs turn its traffic too.
func byShapeOrder(word string) (way direction, known bool) {
	way, known = dialect{}.oneWay(word)
	if way == backward {
		return bothWays, false
	}
	return way, known
}

// byCosts returns the directions that pgRouting's costs leave open.
func (t *tags) byCosts() direction {
	way := bothWays
	if t.reverseCost != "" && isNegative(t.cost) {
		way &^= forward
	}
	if isNegative(t.reverseCost) {
		way &^= backward
	}
	return way
}

func isNegative(number string) bool {
	return strings.HasPrefix(number, "-") || strings.HasPrefix(number, "−")
}

func notOneWay(word string) error {
	return fmt.Errorf("expected yes, no, or -1 for one way backwards, found %s", format.Quoted(word))
}
