package input

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

var tsplibKey = regexp.MustCompile(`(?im)^\s*((DIMENSION|EDGE_WEIGHT_TYPE)\s*:|(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION\s*(:|$))`)

func isTSPLIB(s *source) bool { return tsplibKey.MatchString(s.head()) }

// tsplibFile holds a file of Reinelt's TSPLIB 95 or of CVRPLIB, whose parts may come in any order.
type tsplibFile struct {
	*source
	keys map[string]tsplibValue
	// sections holds the rows of those that have one for each node.
	sections map[string][]nodeRow
	weights  []sector.Decimal
	// weightsLine is 0 if there is no matrix.
	weightsLine int
	// ignored holds the keys and sections that are not read.
	ignored []string
}

type tsplibValue struct {
	text string
	line int
}

type nodeRow struct {
	line, node int
	values     []sector.Decimal
}

const (
	coordinateSection = "NODE_COORD_SECTION"
	displaySection    = "DISPLAY_DATA_SECTION"
	demandSection     = "DEMAND_SECTION"
	weightSection     = "EDGE_WEIGHT_SECTION"
)

var (
	heededKeys = strings.Fields("NAME COMMENT DIMENSION CAPACITY VEHICLES EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT SCALE DEMAND_DIMENSION")
	idleKeys   = strings.Fields("TYPE NODE_COORD_TYPE DISPLAY_DATA_TYPE EDGE_DATA_FORMAT DEPOT_SECTION")
)

func readTSPLIB(s *source) (*draft, error) {
	f := &tsplibFile{source: s, keys: map[string]tsplibValue{}, sections: map[string][]nodeRow{}}
	if err := f.parse(); err != nil {
		return nil, err
	}
	d := &draft{}
	d.Name = strings.Clone(f.keys["NAME"].text)
	for _, step := range []func(*draft) error{f.addVertices, f.addDemands, f.addDistances, f.addSectors} {
		if err := step(d); err != nil {
			return nil, err
		}
	}
	if f.ignored != nil {
		f.warnf("ignored, as no part of sectorization: %s", quotedList(f.ignored))
	}
	return d, nil
}

func (f *tsplibFile) parse() error {
	l, section := f.lines(), ""
	for l.next() {
		if first := rune(l.text[0]); unicode.IsDigit(first) || strings.ContainsRune("+-.", first) {
			f.sectionLine(l, section)
			continue
		}
		key, value := keyword(l.text)
		isSection := strings.HasSuffix(key, "_SECTION")
		switch earlier, repeated := f.keys[key]; {
		case key == "EOF":
			l.rest = ""
		case key == "EDGE_DATA_SECTION":
			l.fail("a graph that is not complete is not read from TSPLIB; list its edges in a table of streets")
		case key == "COMMENT":
			value = earlier.text[:min(len(earlier.text), 1000)] + " " + value
		case repeated && (isSection || earlier.text != value):
			l.fail("%s is given twice, first in line %d", format.Quoted(key), earlier.line)
		case !isSection && section != "" && !strings.ContainsAny(l.text, ":=") && !slices.Contains(heededKeys, key):
			l.fail("expected numbers, a key or a section, found %s", format.Quoted(l.text))
		case !slices.Contains(heededKeys, key) && !slices.Contains(idleKeys, key) &&
			!slices.Contains([]string{coordinateSection, displaySection, demandSection, weightSection}, key):
			f.ignored = append(f.ignored, key)
		}
		f.keys[key] = tsplibValue{value, l.number}
		f.checkSize(l, key, value)
		section = ""
		if isSection {
			section = key
		}
		if isSection && value != "" && l.err == nil {
			l.text = value
			f.sectionLine(l, section)
		}
		if len(f.keys) > maxColumns {
			l.fail("%w", format.TooMany("keys", maxColumns))
		}
	}
	return l.err
}

// checkSize refuses a file past a limit as soon as a key shows it, before its sections fill the memory.
func (f *tsplibFile) checkSize(l *lines, key, value string) {
	switch key {
	case "DIMENSION":
		l.count(value, "vertices", 1, instancefile.MaxVertices)
	case weightSection:
		if l.err != nil {
			return
		}
		dimension, _ := strconv.Atoi(f.keys["DIMENSION"].text) // It may come later, or never.
		isExplicit := strings.EqualFold(f.keys["EDGE_WEIGHT_TYPE"].text, "EXPLICIT")
		weights := leadingNumbers(value) + leadingNumbers(l.rest)
		switch {
		case isExplicit && dimension > sector.MaxVertices, weights > sector.MaxVertices*sector.MaxVertices:
			l.fail("%w", format.TooMany("rows in a matrix", sector.MaxVertices))
		case isExplicit && dimension > 0 && weights > dimension*dimension:
			l.fail("the %d weights given fit no layout of DIMENSION %d", weights, dimension)
		default:
			f.weights = make([]sector.Decimal, 0, weights)
		}
	}
}

// leadingNumbers counts the words before the next key.
func leadingNumbers(text string) (count int) {
	inWord := false
	for i := range len(text) {
		c := text[i]
		if c > ' ' && !inWord {
			if c > '9' {
				break
			}
			count++
		}
		inWord = c > ' '
	}
	return count
}

func (f *tsplibFile) sectionLine(l *lines, section string) {
	switch section {
	case "":
		if strings.Trim(l.text, "-") != "" {
			l.fail("expected a key or a section, found %s", format.Quoted(l.text))
		}
	case weightSection:
		f.weightsLine = f.keys[weightSection].line
		for word := range strings.FieldsSeq(l.text) {
			f.weights = append(f.weights, l.decimal(word, "a weight"))
			if l.err != nil {
				return
			}
		}
	case coordinateSection, displaySection, demandSection:
		list := words(l.text)
		if l.text == "-1" {
			return
		}
		r := nodeRow{line: l.number, node: l.whole(list[0], "a node's number", 0, 1<<30)}
		for _, word := range list[1:] {
			r.values = append(r.values, l.decimal(word, section))
		}
		if len(r.values) > 3 && section != demandSection || len(r.values) == 0 {
			l.fail("expected one node with its values, found %s", format.Quoted(l.text))
		}
		f.sections[section] = append(f.sections[section], r)
		if len(f.sections[section]) > instancefile.MaxVertices {
			l.fail("%w", format.TooMany("vertices", instancefile.MaxVertices))
		}
	}
}

// at returns a reader that blames the line of a key.
func (f *tsplibFile) at(key string) *lines { return &lines{src: f.source, number: f.keys[key].line} }

// addVertices takes the numbers of the nodes from the first section that has them.
func (f *tsplibFile) addVertices(d *draft) error {
	rows := f.sections[coordinateSection]
	for _, section := range []string{displaySection, demandSection} {
		if rows == nil {
			rows = f.sections[section]
		}
	}
	n, l := len(rows), f.at("DIMENSION")
	if dimension, given := f.keys["DIMENSION"]; given {
		n = l.count(dimension.text, "vertices", 1, instancefile.MaxVertices)
	} else if n == 0 {
		return f.errorf("the key DIMENSION is missing")
	}
	d.Vertices = numbered(n)
	if len(rows) == n {
		rows = slices.SortedFunc(slices.Values(rows), func(a, b nodeRow) int { return cmp.Compare(a.node, b.node) })
		for v, r := range rows {
			d.Vertices[v].ID = strconv.Itoa(r.node)
		}
	}
	return l.err
}

// byVertex returns the values of a section for each vertex, or nil if the file lacks it.
func (f *tsplibFile) byVertex(d *draft, section string, width int) ([][]sector.Decimal, error) {
	if _, given := f.keys[section]; !given {
		return nil, nil
	}
	rows := f.sections[section]
	if len(rows) != len(d.Vertices) {
		return nil, f.errorAt(f.keys[section].line, "%s has %s, but DIMENSION is %d", section, counted(len(rows), "row"), len(d.Vertices))
	}
	index, values := indexByID(d.Vertices), make([][]sector.Decimal, len(rows))
	for _, r := range rows {
		v, known := index.exact[strconv.Itoa(r.node)]
		switch {
		case !known:
			return nil, f.errorAt(r.line, "there is no node %d", r.node)
		case values[v] != nil:
			return nil, f.errorAt(r.line, "node %d is given twice", r.node)
		case len(r.values) != width:
			return nil, f.errorAt(r.line, "expected %s after the node's, found %d", counted(width, "number"), len(r.values))
		case section == demandSection && !all(r.values, func(demand sector.Decimal) bool { return demand.Sign() >= 0 }):
			return nil, f.errorAt(r.line, "a demand of node %d is negative", r.node)
		}
		values[v] = r.values
	}
	return values, nil
}

func (f *tsplibFile) addDemands(d *draft) error {
	capacity, limited := f.keys["CAPACITY"]
	if _, given := f.keys[demandSection]; !given {
		if limited {
			return f.lackOfDemands()
		}
		return nil
	}
	capacities := words(capacity.text)
	width, err := f.demandWidth(len(capacities))
	if err != nil {
		return err
	}
	demands, err := f.byVertex(d, demandSection, width)
	if err != nil {
		return err
	}
	for v := range d.Vertices {
		d.Vertices[v].Demand = demands[v]
	}
	l := f.at("CAPACITY")
	if limited && len(capacities) != 1 && len(capacities) != width {
		l.fail("expected one capacity, or one for each of a node's demands, found %s", format.Quoted(capacity.text))
		return l.err
	}
	for r := range width {
		resource := sector.Resource{Name: "demand", CapacityMissing: !limited}
		if width > 1 {
			resource.Name += strconv.Itoa(r + 1)
		}
		if limited {
			resource.Capacity = l.amount(capacities[r%len(capacities)], "the capacity")
		}
		d.Resources = append(d.Resources, resource)
	}
	return l.err
}

// demandWidth returns how many demands a node has.
func (f *tsplibFile) demandWidth(capacities int) (int, error) {
	if dimension, given := f.keys["DEMAND_DIMENSION"]; given {
		l := f.at("DEMAND_DIMENSION")
		width := l.count(dimension.text, "resources", 1, sector.MaxResources)
		return width, l.err
	}
	rows := f.sections[demandSection]
	if len(rows) == 0 {
		return 1, nil
	}
	width := len(rows[0].values)
	if width == 1 || !all(rows, func(r nodeRow) bool { return len(r.values) == width }) {
		return 1, nil
	}
	if width != capacities {
		return 0, f.errorAt(rows[0].line, "each node has %d numbers; if all are demands, add DEMAND_DIMENSION : %d", width, width)
	}
	return width, nil
}

// lackOfDemands words the refusal of a file that has a capacity, but no section of demands.
func (f *tsplibFile) lackOfDemands() error {
	for _, key := range f.ignored {
		isOfLoads := slices.ContainsFunc([]string{"PICKUP", "DELIVER", "HAUL", "DEMAND"}, func(word string) bool { return strings.Contains(key, word) })
		if isOfLoads && strings.HasSuffix(key, "_SECTION") {
			return f.errorAt(f.keys[key].line, "the loads are in a %s, which is not read, for a sector has no order of visits; give each node's demand in a %s",
				key, demandSection)
		}
	}
	return f.errorAt(f.keys["CAPACITY"].line, "there is a CAPACITY, but no %s; is the file cut short?", demandSection)
}

var (
	trucksInName    = regexp.MustCompile(`(?i)[-_]k(\d{1,6})\b`)
	trucksInComment = regexp.MustCompile(`(?i)(?:trucks|vehicles)\s*[:=]\s*(\d{1,6})\b`)
)

func (f *tsplibFile) addSectors(d *draft) error {
	if vehicles, given := f.keys["VEHICLES"]; given {
		l := f.at("VEHICLES")
		d.MaxSectors, d.sectorsFrom = l.whole(vehicles.text, "the number of vehicles", 1, instancefile.MaxVertices), "the file's vehicles"
		return l.err
	}
	for _, hint := range []struct {
		match []string
		from  string
	}{
		{trucksInName.FindStringSubmatch(d.Name), "the name"},
		{trucksInComment.FindStringSubmatch(f.keys["COMMENT"].text), "the comment"},
		{trucksInName.FindStringSubmatch(stem(f.path)), "the file's name"},
	} {
		if hint.match != nil && d.MaxSectors == 0 {
			d.MaxSectors, _ = strconv.Atoi(hint.match[1]) // six digits always fit
			d.sectorsFrom = hint.from
		}
	}
	d.sectorsFollowDemand = d.MaxSectors == 0
	return nil
}
