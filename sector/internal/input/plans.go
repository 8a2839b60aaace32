package input

import (
	"bytes"
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
)

// Plan is what a table or a layer with a column "sector" says. It need not be a cover.
type Plan struct {
	// Labels holds the name of each sector.
	Labels []string
	// Sectors have ascending vertices, and the Center atlas.None where the table names none.
	Sectors []sector.Sector
	// Partial says that the rows are not the vertices, but such things as bins or territories.
	// They then tell nothing of the paths, nor of the vertices that they miss.
	Partial bool
}

// The headings of a plan, as plain spells them. The last four are those of bp's own outputs.
const (
	sectorHeading  = "sector"
	vertexHeading  = "vertex"
	alsoInHeading  = "alsoin"
	versionHeading = "bpformat"
	kindHeading    = "kind"
)

// unitsVersion is the version of the table of units that can be read.
const unitsVersion = "bp-units/1"

var (
	asPlan = purpose{
		needs: "sector, and id or name, or x and y, or lon and lat",
		fits:  func(h header) bool { return h.find(sectorHeading) >= 0 && asPlaces.fits(h) },
	}
	asOwnPlan = purpose{
		needs: asPlan.needs,
		fits:  func(h header) bool { return asPlan.fits(h) && h.find(versionHeading) >= 0 },
	}
)

// find returns the column of a heading, which is spelt as plain does, or −1.
func (h header) find(heading string) int {
	return slices.IndexFunc(h.names, func(name string) bool { return plain(name) == heading })
}

var (
	// resultFormat also matches a version that is not known, for the reader of results to name it.
	resultFormat = regexp.MustCompile(`"format"\s*:\s*"bp-result`)
	geoJSONType  = regexp.MustCompile(`"type"\s*:\s*"Feature(Collection)?"`)
)

// IsPlan reports whether a file is to be read as a table or a layer, and not as a result. Of JSON, only GeoJSON is.
func IsPlan(data []byte) bool {
	s := &source{reading: &reading{warn: func(string) {}}, data: bytes.Clone(data)}
	if s.decode() != nil {
		return len(bytes.TrimSpace(data)) > 0
	}
	return !isJSON(s) || geoJSONType.Match(s.data) && !resultFormat.Match(s.data)
}

// ReadPlan reads a plan for the instance from the contents of the file at a path.
func (data *Data) ReadPlan(path string, contents []byte, warn func(string)) (*Plan, error) {
	t, err := data.openPlan(path, contents, warn)
	if err != nil {
		return nil, err
	}
	if err := t.keepPlannedRows(); err != nil {
		return nil, err
	}
	places, partial, err := data.placesOfPlan(t)
	if err != nil {
		return nil, err
	}
	p := &Plan{Labels: t.sectorLabels(), Partial: partial}
	index := map[string]int{}
	for k, label := range p.Labels {
		index[label] = k
		p.Sectors = append(p.Sectors, sector.Sector{Center: atlas.None})
	}
	if partial {
		p.takeMajorities(t, places, index)
	} else {
		p.takeRows(t, places, index)
		p.takeCenters(t, places, index, data.planIDs())
	}
	return p, nil
}

// openPlan prefers the sheet or layer that bp wrote for reading back, and then the one that --sheet names.
func (data *Data) openPlan(path string, contents []byte, warn func(string)) (t *table, err error) {
	own := data.reading.Options
	attempts := []struct {
		options Options
		open    func(*reading) (*table, error)
	}{
		{Options{}, func(r *reading) (*table, error) { return r.openVertexFeatures(path) }},
		{Options{}, func(r *reading) (*table, error) { return r.openTable(path, asOwnPlan) }},
		{Options{Columns: own.Columns, Decimal: own.Decimal, CRS: own.CRS, Sheet: own.Sheet}, func(r *reading) (*table, error) { return r.openTable(path, asPlan) }},
		{Options{Columns: own.Columns, Decimal: own.Decimal, CRS: own.CRS}, func(r *reading) (*table, error) { return r.openTable(path, asPlan) }},
	}
	for _, attempt := range attempts {
		var warnings []string
		r := &reading{Options: attempt.options, heeded: map[string]bool{}, held: map[string][]byte{path: contents}}
		r.warn = func(message string) { warnings = append(warnings, message) }
		t, err = attempt.open(r)
		if err != nil {
			continue
		}
		r.warn = warn
		isOwn := t.find(versionHeading) >= 0
		for _, warning := range warnings {
			// bp's own files have other sheets, which are of no concern. Changes that are not saved yet are.
			if !isOwn || strings.Contains(warning, logSuffix) {
				warn(warning)
			}
		}
		if isOwn && t.isStored && data.Atlas.Units == atlas.Junctions {
			t.warnf("only the layer of junctions is read; to move streets, plan with --units streets")
		}
		return t, nil
	}
	return nil, err
}

// openVertexFeatures makes a table of the vertices in bp's own GeoJSON, which may lack a geometry.
func (r *reading) openVertexFeatures(path string) (*table, error) {
	s, err := r.open(path)
	if err == nil {
		err = s.decode()
	}
	if err != nil {
		return nil, err
	}
	l := &layer{src: s}
	if err := l.readGeoJSON(); err != nil {
		return nil, err
	}
	headings := []string{vertexHeading, sectorHeading, "center", kindHeading}
	rows := []row{{cells: headings}}
	for _, f := range l.features {
		if f.property(kindHeading) != vertexHeading {
			continue
		}
		cells := make([]string, len(headings))
		for c, heading := range headings {
			cells[c] = f.property(heading)
		}
		rows = append(rows, row{line: f.line, cells: cells})
	}
	return s.findTable([]grid{gridOf(rows)}, asPlan)
}

// isOwn reports whether bp wrote a table, or the layer that it was made from.
func (t *table) isOwn() bool {
	return t.find(versionHeading) >= 0 || t.find(vertexHeading) >= 0 && (t.find(kindHeading) >= 0 || t.find("role") >= 0)
}

// keepPlannedRows drops the rows without a sector, and those of bp's own layer that are no vertices.
func (t *table) keepPlannedRows() error {
	label, version, kind := t.find(sectorHeading), t.find(versionHeading), t.find(kindHeading)
	hasKinds := t.isOwn() && version < 0 && slices.ContainsFunc(t.body, func(r row) bool { return r.text(kind) == vertexHeading })
	for _, r := range t.body {
		if named := r.text(version); named != "" && named != unitsVersion {
			return t.errorIn(r, "expected the format %q, found %s", unitsVersion, format.Quoted(named))
		}
	}
	t.body = slices.DeleteFunc(t.body, func(r row) bool { return r.text(label) == "" || hasKinds && r.text(kind) != vertexHeading })
	if len(t.body) == 0 {
		return t.errorf("no row has a sector")
	}
	return nil
}

// labelOf undoes what a GIS does to a whole number.
func labelOf(cell string) string {
	if whole, zeros, _ := strings.Cut(cell, "."); isDigits(whole) && strings.Trim(zeros, "0") == "" {
		return whole
	}
	return asSeen(cell)
}

// sectorLabels puts numbers in their order, and other labels after them as they come.
func (t *table) sectorLabels() (labels []string) {
	column, seen := t.find(sectorHeading), map[string]bool{}
	for _, r := range t.body {
		if label := labelOf(r.text(column)); !seen[label] {
			seen[label] = true
			labels = append(labels, label)
		}
	}
	rank := func(label string) int {
		if number, err := strconv.Atoi(label); err == nil {
			return number
		}
		return math.MaxInt
	}
	slices.SortStableFunc(labels, func(a, b string) int { return cmp.Compare(rank(a), rank(b)) })
	t.doubtLabels(labels)
	return labels
}

// doubtLabels warns of two labels that may be one, spelt in two ways.
func (t *table) doubtLabels(labels []string) {
	spelling := map[string]string{}
	for _, label := range labels {
		key := folded(norm.NFKC.String(strings.TrimRight(label, ".")))
		if other, seen := spelling[key]; seen {
			t.warnf("%s and %s are read as two sectors; if they are one, spell them alike", format.Quoted(other), format.Quoted(label))
		}
		spelling[key] = label
	}
}

// takeRows puts each row's vertex in its sector, and in those under "also_in". A vertex with several rows is in several sectors.
func (p *Plan) takeRows(t *table, places [][]share, index map[string]int) {
	column, alsoIn := t.find(sectorHeading), t.find(alsoInHeading)
	for i, r := range t.body {
		for _, cell := range append(strings.Fields(r.text(alsoIn)), r.text(column)) {
			k, known := index[labelOf(cell)]
			if !known {
				t.warnOnce("also", r, "also_in names the sector %s, which no row has; it is ignored", format.Quoted(cell))
				continue
			}
			p.Sectors[k].Vertices = append(p.Sectors[k].Vertices, places[i][0].vertex)
		}
	}
	for k, s := range p.Sectors {
		p.Sectors[k].Vertices = slices.Compact(slices.Sorted(slices.Values(s.Vertices)))
	}
}

// takeMajorities puts each vertex in the sector that most of its rows have, or most of its length or area. A sector that wins no vertex is left out.
func (p *Plan) takeMajorities(t *table, places [][]share, index map[string]int) {
	column, votes := t.find(sectorHeading), map[int]map[int]float64{}
	for i, r := range t.body {
		for _, part := range places[i] {
			if votes[part.vertex] == nil {
				votes[part.vertex] = map[int]float64{}
			}
			votes[part.vertex][index[labelOf(r.text(column))]] += part.weight
		}
	}
	split := 0
	for v, counts := range votes {
		winner := -1
		for k, count := range counts {
			if winner < 0 || count > counts[winner] || count == counts[winner] && k < winner {
				winner = k
			}
		}
		p.Sectors[winner].Vertices = append(p.Sectors[winner].Vertices, v)
		split += min(1, len(counts)-1)
	}
	if split > 0 {
		t.warnf("rows of different sectors meet at %d of the vertices; each such vertex goes to the sector with the greatest share of it", split)
	}
	for k := len(p.Sectors) - 1; k >= 0; k-- {
		slices.Sort(p.Sectors[k].Vertices)
		if p.Sectors[k].Vertices == nil {
			t.warnf("the sector %s has no vertex of its own, and is left out", format.Quoted(p.Labels[k]))
			p.Sectors, p.Labels = slices.Delete(p.Sectors, k, k+1), slices.Delete(p.Labels, k, k+1)
		}
	}
}

var (
	yesWords = vocabularyOf("1 true yes y x t")
	noWords  = vocabularyOf("0 false no n f")
)

// takeCenters reads a column "center", which marks the row of each centre, or holds the centre's id.
// An id counts only on the centre's own row, so that moving a row to another sector takes no other edit.
func (p *Plan) takeCenters(t *table, places [][]share, index map[string]int, ids planIDs) {
	label, column := t.find(sectorHeading), max(t.find("center"), t.find("centre"))
	marked, named := make([][]int, len(p.Sectors)), make([][]int, len(p.Sectors))
	areMarks := true
	for i, r := range t.body {
		k, cell := index[labelOf(r.text(label))], r.text(column)
		word := strings.ToLower(cell)
		if yesWords[word] {
			marked[k] = append(marked[k], places[i][0].vertex)
		}
		areMarks = areMarks && (cell == "" || yesWords[word] || noWords[word]) && len(marked[k]) <= 1
		if v, found := ids.find(cell); found && v == places[i][0].vertex {
			named[k] = append(named[k], v)
		}
	}
	if areMarks {
		named = marked
	}
	for k, centers := range named {
		if len(centers) == 1 {
			p.Sectors[k].Center = centers[0]
		}
	}
}
