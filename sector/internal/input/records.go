package input

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/branchprice/bp/sector/internal/atlas"
)

// record is what a file says of a street or a place: the way, feature, edge or row that it comes from.
type record struct {
	// line is where it starts in the file, or 0.
	line       int
	id, name   string
	properties []property
	// isWhole says that it gives all the directions of its street, so that no other record is its way back.
	isWhole bool
}

func (r *record) nameOrNone() string {
	if r == nil {
		return ""
	}
	return r.name
}

// The keys, as plain spells them, under which files give ids and names. The earliest that fits wins.
var (
	streetIDKeys = strings.Fields("id streetid segmentid linkid edgeid linearid gid objectid fid")
	areaIDKeys   = strings.Fields("id geoid geoid20 geoid10 code postcode postalcode zip zipcode plz tract gid objectid name fid")
	nameKeys     = strings.Fields(`name streetname roadname fullname stname name1 namelsad label straßenname strassenname strname nom nombre nome naam navn
		address adresse street road straße strasse rue calle straat ref`)
)

// nameRole is the key of Options.Columns for the column of names.
const nameRole = "name"

// nameRank returns how well a key is suited to give the name, of which 0 is best, or -1 if it gives none.
func (r *reading) nameRank(key string) int {
	const mostKeys = 10_000
	rank, known := r.nameRanks[key]
	if known {
		return rank
	}
	if r.nameRanks == nil || len(r.nameRanks) == mostKeys {
		r.nameRanks = map[string]int{}
	}
	rank = slices.Index(nameKeys, tagKey(key))
	switch {
	case r.Columns[nameRole] != "" && sameName(key, r.Columns[nameRole]):
		rank = 0
	case tagKey(key) == "tags":
		rank = packedRank
	case rank >= 0:
		rank++
	}
	r.nameRanks[key] = rank
	return rank
}

// packedRank marks a key whose value holds further tags. It is the worst rank.
const packedRank = 1000

// nameAmong returns the name that some properties give, or "".
func (r *reading) nameAmong(properties []property) string {
	name, best := "", packedRank+1
	for _, p := range properties {
		rank := r.nameRank(p.key)
		if rank < 0 || rank >= best {
			continue
		}
		value := strings.TrimPrefix(p.value, typed)
		if rank == packedRank {
			value = packedName(value)
		}
		if value != "" && value != "nan" {
			name, best = value, rank
		}
	}
	return strings.Clone(withoutListMarks(name))
}

func packedName(tags string) string {
	for tag := range packedTags(tags) {
		if tag.key == "name" {
			return tag.value
		}
	}
	return ""
}

var (
	listStart = regexp.MustCompile(`^\[\s*u?['"]`)
	listItem  = regexp.MustCompile(`'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"`)
	// countedList is how GDAL writes a list as text.
	countedList = regexp.MustCompile(`^\(\d+:(.*)\)$`)
)

// withoutListMarks rewrites the names of ways that OSMnx has merged, which come as a list of Python, JSON or GDAL.
func withoutListMarks(name string) string {
	const separator = " / "
	if !strings.HasSuffix(name, "]") && !strings.HasSuffix(name, ")") {
		return name
	}
	if match := countedList.FindStringSubmatch(name); match != nil {
		return strings.ReplaceAll(match[1], ",", separator)
	}
	if !listStart.MatchString(name) {
		return name
	}
	var names []string
	for _, match := range listItem.FindAllStringSubmatch(name, -1) {
		names = append(names, withoutEscapes(match[1]+match[2]))
	}
	return strings.Join(names, separator)
}

// withoutEscapes reads the escapes of a string of Python or JSON, in which \xe1 is a letter and not a byte.
func withoutEscapes(text string) string {
	var letters []rune
	for text != "" {
		letter, _, rest, err := strconv.UnquoteChar(text, 0)
		if err != nil { // as for a quote
			text = strings.TrimPrefix(text, `\`)
			letter, size := utf8.DecodeRuneInString(text)
			letters, text = append(letters, letter), text[size:]
			continue
		}
		letters, text = append(letters, letter), rest
	}
	return string(letters)
}

func (r *reading) newRecord(line int, id string, properties []property) *record {
	return &record{line: line, id: id, name: r.nameAmong(properties), properties: properties}
}

// findIDs returns what gives each record an id of its own, and the key that it reads. It returns nil if the file has nothing that does.
// The heading that --columns names as id comes first, then the keys, then the id of a feature.
func (r *reading) findIDs(records []*record, keys []string) (idOf func(*record) string, heading string) {
	if len(records) == 0 || slices.Contains(records, nil) {
		return nil, ""
	}
	var headings []string
	for _, key := range slices.Concat([]string{plain(r.Columns["id"])}, keys) {
		first := slices.IndexFunc(records[0].properties, func(p property) bool { return key != "" && plain(p.key) == key })
		if first >= 0 {
			headings = append(headings, records[0].properties[first].key)
		}
	}
	for _, heading := range append(headings, "") {
		idOf := func(of *record) string {
			if heading == "" {
				return strings.Clone(of.id)
			}
			return strings.Clone(strings.TrimPrefix(valueOf(of.properties, heading), typed))
		}
		owner := map[string]*record{"": nil}
		isOwn := func(of *record) bool {
			id := idOf(of)
			other, taken := owner[id]
			owner[id] = of
			return !taken || other == of
		}
		if all(records, isOwn) {
			return idOf, heading
		}
	}
	return nil, ""
}

func valueOf(properties []property, key string) string {
	for _, p := range properties {
		if sameName(p.key, key) {
			return p.value
		}
	}
	return ""
}

func cellOf(value string) atlas.Cell {
	text, isNumber := strings.CutPrefix(value, typed)
	return atlas.Cell{Text: strings.Clone(text), IsNumber: isNumber}
}

// tabulate returns the user's own columns, in the order in which they appear, and the cells of each record.
func (s *source) tabulate(records []*record) (columns []string, cells [][]atlas.Cell) {
	columns = s.columnsOf(records)
	columnOf := map[string]int{}
	for c, name := range columns {
		columnOf[name] = c
	}
	cells = make([][]atlas.Cell, len(records))
	for k, r := range records {
		if k > 0 && r == records[k-1] { // The pieces of a line follow each other.
			cells[k] = cells[k-1]
			continue
		}
		cells[k] = make([]atlas.Cell, len(columns))
		if r == nil {
			continue
		}
		for _, p := range slices.Backward(r.properties) { // The first of a key wins.
			if c, kept := columnOf[p.key]; kept {
				cells[k][c] = cellOf(p.value)
			}
		}
	}
	return columns, cells
}

// columnsOf leaves out geometries, and the rarest keys of a map that has too many to give each a column.
func (s *source) columnsOf(records []*record) []string {
	columns := slices.Clone(s.ownColumns)
	filled := map[string]int{}
	for _, name := range columns {
		filled[name] = 0
	}
	holdsShapes := map[string]bool{}
	for _, r := range records {
		if r == nil {
			continue
		}
		for _, p := range r.properties {
			count, known := filled[p.key]
			if !known {
				columns = append(columns, strings.Clone(p.key))
			}
			if count == 0 {
				holdsShapes[p.key] = isWKT(p.value) && !wktPoint.MatchString(p.value)
			}
			filled[p.key]++
		}
	}
	columns = slices.DeleteFunc(columns, func(name string) bool { return name == "" || holdsShapes[name] })
	most := maxCells / max(1, len(records))
	if len(columns) <= most {
		return columns
	}
	ranked := slices.Clone(columns)
	slices.SortStableFunc(ranked, func(a, b string) int { return cmp.Compare(filled[b], filled[a]) })
	s.warnf("outputs get only the %d properties that are given most often, without %s", most, quotedList(ranked[most:]))
	for _, name := range ranked[most:] {
		delete(filled, name)
	}
	return slices.DeleteFunc(columns, func(name string) bool {
		_, kept := filled[name]
		return !kept
	})
}
