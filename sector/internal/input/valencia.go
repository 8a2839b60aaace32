package input

import (
	"regexp"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

var valenciaList = regexp.MustCompile(
	`(?im)^\s*(LISTA_(ARISTAS|ARCOS)_(NO)?REQ|(EDGE|ARC)S?_(NO)?REQ_LIST|LIST_(NO)?REQ_(EDGE|ARC)S|LIST_(EDGE|ARC)S_(NO)?REQ)\s*(:|$)`)

func isValencia(s *source) bool { return valenciaList.MatchString(s.head()) }

// valenciaKeys translates the keys that are heeded.
var valenciaKeys = map[string]string{
	"NOMBRE": "NAME", "VERTICES": "NODES", "VEHICULOS": "VEHICLES", "CAPACIDAD": "CAPACITY",
	"ARISTAS_REQ": "EDGES_REQ", "REQ_EDGES": "EDGES_REQ", "ARISTAS_NOREQ": "EDGES_NOREQ", "NOREQ_EDGES": "EDGES_NOREQ",
	"ARCOS_REQ": "ARCS_REQ", "REQ_ARCS": "ARCS_REQ", "ARCOS_NOREQ": "ARCS_NOREQ", "NOREQ_ARCS": "ARCS_NOREQ",
}

// valenciaFile is the arc routing format of Belenguer and Benavent, with keys in Spanish or English.
// It includes the formats for mixed networks, which also list arcs, and for windy ones, whose edges have a cost for each way.
type valenciaFile struct {
	*numberedNetwork
	*lines
	// nodes is -1 unless the file announces it.
	nodes int
	// announced holds the number of edges or arcs under each key that gives one.
	announced map[string]int
	listed    int
	// way is that of the streets in the current list.
	way       direction
	hasDemand bool
	isWindy   bool
}

func isValenciaStreet(line string) bool { return line[0] == '(' }

func readValencia(s *source) (*draft, error) {
	if err := s.checkEdgeLines(isValenciaStreet); err != nil {
		return nil, err
	}
	f := &valenciaFile{numberedNetwork: newNumberedNetwork("demand"), lines: s.lines(), nodes: -1, announced: map[string]int{}, way: bothWays}
	for f.next() {
		if isValenciaStreet(f.text) {
			f.street()
		} else {
			f.key()
		}
	}
	if f.err != nil {
		return nil, f.err
	}
	total := 0
	for _, count := range f.announced {
		total += count
	}
	if f.listed < total || len(f.announced) >= 2 {
		if err := s.checkListed("edge", total, f.listed); err != nil {
			return nil, err
		}
	}
	if f.isWindy && s.Units != atlas.Streets {
		s.assume("an edge with two costs is two one-way streets, and the second cost is that of the way back")
	}
	if !f.hasDemand && f.Resources[0].CapacityMissing {
		f.Resources = nil
	}
	f.sectorsFollowDemand = f.MaxSectors == 0
	return f.finish(s, f.nodes), nil
}

func (f *valenciaFile) key() {
	key, value := keyword(f.text)
	if english, ok := valenciaKeys[key]; ok {
		key = english
	}
	switch {
	case key == "NAME":
		f.Name = strings.Clone(value)
	case key == "NODES":
		f.nodes = f.count(value, "vertices", 1, instancefile.MaxVertices)
	case slices.Contains([]string{"EDGES_REQ", "EDGES_NOREQ", "ARCS_REQ", "ARCS_NOREQ"}, key):
		f.announced[key] = f.count(value, "edges", 0, instancefile.MaxArcs)
	case key == "VEHICLES":
		f.setVehicles(f.lines, value)
	case key == "CAPACITY":
		f.setCapacity(f.lines, value)
	case strings.Contains(key, "LIST") && strings.Contains(key, "ARC"):
		f.way = forward
	case strings.Contains(key, "LIST"):
		f.way = bothWays
	}
}

var punctuation = strings.NewReplacer("(", " ", ")", " ", ":", " ")

// valenciaValues translates the names of a street's numbers. Its length is the cost of passing it, not that of serving it.
var valenciaValues = map[string]string{
	"cost": "cost", "coste": "cost", "costs": "cost", "costes": "cost", "costo": "cost", "trav_cost": "cost",
	"demand": "demand", "demanda": "demand", "serv_cost": "service",
}

// street reads a line such as "( 1, 2) coste 30 demanda 5".
func (f *valenciaFile) street() {
	row := words(punctuation.Replace(strings.Replace(f.text, ",", " ", 1)))
	numbers := map[string][]string{}
	name := ""
	for _, word := range row[min(2, len(row)):] {
		if english, isName := valenciaValues[strings.ToLower(word)]; isName {
			name = english
		} else {
			numbers[name] = append(numbers[name], word)
		}
	}
	costs, demands := numbers["cost"], numbers["demand"]
	isCut := len(numbers[name]) == 0
	if isCut || len(costs) == 0 || len(costs) > 2 || len(costs) == 2 && f.way == forward || len(demands) > 1 || numbers[""] != nil {
		f.fail(`expected an edge such as "( 1, 2) coste 30 demanda 5", found %s`, format.Quoted(f.text))
		return
	}
	var demand []sector.Decimal
	if demands != nil {
		demand = []sector.Decimal{f.amount(demands[0], "the demand")}
		f.hasDemand = true
	}
	f.listed++
	if len(costs) == 1 {
		f.addStreet(f.lines, row[0], row[1], costs[0], f.way, demand...)
		return
	}
	f.isWindy = true
	f.addStreet(f.lines, row[0], row[1], costs[0], forward, demand...)
	f.addStreet(f.lines, row[0], row[1], costs[1], backward)
	edge := &record{line: f.number, isWhole: true}
	f.streets[len(f.streets)-2].origin, f.streets[len(f.streets)-1].origin = edge, edge
}
