package input

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

var valenciaList = regexp.MustCompile(`(?im)^\s*(LISTA_ARISTAS_(NO)?REQ|EDGES?_(NO)?REQ_LIST|LIST_(NO)?REQ_EDGES)\s*(:|$)`)

func isValencia(s *source) bool { return valenciaList.MatchString(s.head()) }

// valenciaKeys translates the keys that are heeded.
var valenciaKeys = map[string]string{
	"NOMBRE": "NAME", "VERTICES": "NODES", "VEHICULOS": "VEHICLES", "CAPACIDAD": "CAPACITY",
	"ARISTAS_REQ": "EDGES_REQ", "REQ_EDGES": "EDGES_REQ", "ARISTAS_NOREQ": "EDGES_NOREQ", "NOREQ_EDGES": "EDGES_NOREQ",
}

var punctuation = strings.NewReplacer("(", " ", ")", " ", ":", " ")

// readValencia reads the arc routing format of Belenguer and Benavent, with keys in Spanish or English.
func readValencia(s *source) (*draft, error) {
	l, d := s.lines(), &draft{}
	d.Resources = resourcesNamed("demand")
	nodes, announced := -1, map[string]int{}
	for l.next() {
		if l.text[0] == '(' {
			d.addNumberedStreet(l, valenciaStreet(l))
			continue
		}
		key, value := keyword(l.text)
		if english, ok := valenciaKeys[key]; ok {
			key = english
		}
		switch key {
		case "NAME":
			d.Name = value
		case "NODES":
			nodes = l.count(value, "vertices", 1, format.MaxVertices)
		case "EDGES_REQ", "EDGES_NOREQ":
			announced[key] = l.count(value, "edges", 0, format.MaxArcs)
		case "VEHICLES": // some files have -1 for any number
			d.MaxSectors = max(0, l.whole(value, "the number of vehicles", -1, format.MaxVertices))
		case "CAPACITY":
			d.Resources[0] = sector.Resource{Name: "demand", Capacity: l.amount(value, "the capacity")}
		}
	}
	if l.err != nil {
		return nil, l.err
	}
	if total := announced["EDGES_REQ"] + announced["EDGES_NOREQ"]; len(d.streets) < total {
		return nil, s.errorf("it announces %s, but lists %d; is it cut short?", counted(total, "edge"), len(d.streets))
	} else if len(d.streets) > total && len(announced) == 2 {
		s.warnf("it announces %s, but lists %d; all are read", counted(total, "edge"), len(d.streets))
	}
	if d.sectorsFollowDemand = d.MaxSectors == 0; d.MaxSectors > 0 {
		d.sectorsFrom = "the file's vehicles"
	}
	d.numberVertices(s, nodes)
	return d, nil
}

func valenciaStreet(l *lines) (st street) {
	row := words(punctuation.Replace(strings.Replace(l.text, ",", " ", 1)))
	isCost := len(row) >= 4 && strings.HasPrefix(strings.ToLower(row[2]), "cost")
	hasDemand := len(row) == 6 && strings.HasPrefix(strings.ToLower(row[4]), "demand")
	if !isCost || len(row) != 4 && !hasDemand {
		l.fail(`expected an edge such as "( 1, 2) coste 30 demanda 5", found %s`, format.Quoted(l.text))
		return st
	}
	if st = numberedStreet(l, row[0], row[1], row[3]); hasDemand {
		st.demand = []sector.Decimal{l.amount(row[5], "the demand")}
	}
	return st
}

// numberedStreet has the file's numbers for its ends, until numberVertices.
func numberedStreet(l *lines, from, to, length string) street {
	return street{Arc: sector.Arc{
		From: l.whole(from, "a vertex", 0, format.MaxVertices), To: l.whole(to, "a vertex", 0, format.MaxVertices), Length: l.amount(length, "the cost"),
	}}
}

func (d *draft) addNumberedStreet(l *lines, st street) {
	if d.streets = append(d.streets, st); len(d.streets) > format.MaxArcs {
		l.fail("%w", format.TooMany("edges", format.MaxArcs))
	}
}

// numberVertices makes a vertex of each number that a street has, for files count from 0 or from 1 without saying which.
func (d *draft) numberVertices(s *source, announced int) {
	var numbers []int
	for _, st := range d.streets {
		numbers = append(numbers, st.From, st.To)
	}
	slices.Sort(numbers)
	index := map[int]int{}
	for v, number := range slices.Compact(numbers) {
		index[number], d.Vertices = v, append(d.Vertices, sector.Vertex{ID: strconv.Itoa(number)})
	}
	for k, st := range d.streets {
		d.streets[k].From, d.streets[k].To = index[st.From], index[st.To]
	}
	if announced >= 0 && announced != len(d.Vertices) {
		s.warnf("it announces %s, but its streets have %d; only those are read", counted(announced, "vertex"), len(d.Vertices))
	}
}
