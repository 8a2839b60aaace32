package input

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/branchprice/bp/internal/format"
)

// role is what a column means, if it is no resource.
type role int

const (
	roleID role = iota
	roleX
	roleY
	roleLon
	roleLat
	roleFrom
	roleTo
	roleLength
	roleOneWay
	roleWKT
	roles
)

// headingsOf lists the headings that each role goes by, as plain spells them. The earliest that a table has wins.
var headingsOf = [roles][]string{
	roleID:     {"id", "vertex", "vertexid", "node", "nodenumber", "nodeid", "osmid", "name"},
	roleX:      {"x", "xcoord", "xcoordinate", "easting", "pointx", "rechtswert"},
	roleY:      {"y", "ycoord", "ycoordinate", "northing", "pointy", "hochwert"},
	roleLon:    {"lon", "longitude", "lng", "long", "longitud", "längengrad"},
	roleLat:    {"lat", "latitude", "latitud", "breitengrad"},
	roleFrom:   {"from", "fromid", "fromnode", "fromnodeid", "source", "u", "startnode", "anode", "fnode", "origin"},
	roleTo:     {"to", "toid", "tonode", "tonodeid", "target", "v", "endnode", "bnode", "tnode", "destination"},
	roleLength: {"length", "lengthm", "lengthkm", "distance", "len", "cost"},
	roleOneWay: {"oneway"},
	roleWKT:    {"wkt", "wktgeom", "geometry", "geom", "thegeom", "stastext"},
}

// ColumnRoles lists the keys of Options.Columns.
func ColumnRoles() (names []string) {
	for _, headings := range headingsOf {
		names = append(names, headings[0])
	}
	return append(names, nameRole)
}

// withoutUnit cuts a unit in brackets off a heading.
func withoutUnit(heading string) string {
	const longest = 256 // With a wrong separator, a whole file may be one heading.
	heading = heading[:min(len(heading), longest)]
	at := strings.IndexAny(heading, "([")
	if at > 0 {
		return heading[:at]
	}
	return heading
}

// plain spells a heading in small letters and digits, without a unit in brackets.
func plain(heading string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, withoutUnit(heading))
}

// header is the row that names the columns.
type header struct {
	line  int
	names []string
	// column is -1 for a role that no column has.
	column [roles]int
}

// newHeader gives the roles first to the headings that the user has named.
func newHeader(r row, named map[string]string) header {
	h := header{line: r.line, names: r.texts()}
	spelt := make([]string, len(h.names))
	for c, name := range h.names {
		spelt[c] = plain(name)
	}
	for role, headings := range headingsOf {
		h.column[role] = -1
		if heading, ok := named[headings[0]]; ok {
			if c := slices.IndexFunc(h.names, func(name string) bool { return sameName(name, heading) }); c >= 0 {
				h.column[role], spelt[c] = c, ""
			}
		}
	}
	for role, headings := range headingsOf {
		for i := 0; i < len(headings) && h.column[role] < 0; i++ {
			h.column[role] = slices.Index(spelt, headings[i])
		}
	}
	// A role counts only with its partner: "source" alone is no end of a street, and "cost" may be a resource of points.
	for _, pair := range [][2]role{{roleX, roleY}, {roleLon, roleLat}, {roleFrom, roleTo}} {
		if !h.has(pair[0]) || !h.has(pair[1]) {
			h.column[pair[0]], h.column[pair[1]] = -1, -1
		}
	}
	if !h.has(roleFrom) {
		h.column[roleLength], h.column[roleOneWay] = -1, -1
	}
	if !h.has(roleX) && !h.has(roleLon) && !h.has(roleFrom) && named["wkt"] == "" {
		h.findCoordinates()
	}
	if h.has(roleX) || h.has(roleLon) || h.has(roleFrom) {
		h.column[roleWKT] = -1
	}
	return h
}

func (h header) has(r role) bool { return h.column[r] >= 0 }

func (h header) hasPositions() bool { return h.has(roleX) || h.has(roleLon) || h.has(roleWKT) }

// holdsStreets tells a table of streets from one of points.
func (h header) holdsStreets() bool {
	return h.has(roleFrom) && (h.has(roleLength) || !h.hasPositions())
}

func (h header) checkRepeats() error {
	seen := map[string]bool{}
	for _, name := range h.names {
		key := strings.ToLower(name)
		if seen[key] && key != "" {
			return fmt.Errorf("two columns are headed %s; rename or remove one", format.Quoted(name))
		}
		seen[key] = true
	}
	return nil
}
