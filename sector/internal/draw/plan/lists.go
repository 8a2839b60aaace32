package plan

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"
	"gonum.org/v1/gonum/floats"
)

// NoName is the name of an entry for streets without one, on a map where others have names.
const NoName = "(no name)"

// Entry is a line in the list of a sector: all its stretches of one street, or one of its places.
type Entry struct {
	Name   string
	Sector int
	// Streets holds indices in Plan.Streets. If it is empty, the entry is the place Vertex, which is otherwise None.
	Streets []int
	Vertex  int
	Length  float64
	// Demand holds a value for each resource, and Bins indices in Plan.Bins.
	Demand []float64
	Bins   []int
	// AlsoIn holds the other sectors that have a street of this name.
	AlsoIn []int
	// Part says where the entry runs, if its name does not: "from Mill Lane to High Street". It may be empty.
	Part string
}

// Lists returns the list of each sector, in alphabetical order.
// Every street is in one entry, and so is every bin that has a sector, unless it is an area.
func (p *Plan) Lists() [][]Entry {
	lists := make([][]Entry, len(p.Sectors))
	p.listStreets(lists)
	p.listPlaces(lists)
	for _, list := range lists {
		SortByName(list)
	}
	return lists
}

// SortByName puts entries in the order of the alphabet, with numbers by their value, and those without a name last.
func SortByName(entries []Entry) {
	alphabet := collate.New(language.Und, collate.Numeric)
	slices.SortStableFunc(entries, func(a, b Entry) int {
		switch {
		case a.Name == NoName && b.Name != NoName:
			return 1
		case a.Name != NoName && b.Name == NoName:
			return -1
		}
		return alphabet.CompareString(a.Name, b.Name)
	})
}

func (p *Plan) listStreets(lists [][]Entry) {
	// named holds the stretches of each name in each sector.
	named := map[string]map[int][]int{}
	for s, street := range p.Streets {
		if street.Sector == None {
			continue
		}
		if named[street.Name] == nil {
			named[street.Name] = map[int][]int{}
		}
		named[street.Name][street.Sector] = append(named[street.Name][street.Sector], s)
	}
	crossings := p.crossings()
	for _, name := range slices.Sorted(maps.Keys(named)) {
		sectors := slices.Sorted(maps.Keys(named[name]))
		for k, i := range sectors {
			stretches := named[name][i]
			switch {
			case name != "":
				entry := p.entry(name, stretches)
				if len(sectors) > 1 {
					entry.AlsoIn, entry.Part = slices.Concat(sectors[:k], sectors[k+1:]), crossings.describe(stretches)
				}
				lists[i] = append(lists[i], entry)
			case len(named) > 1:
				for _, run := range crossings.runs(stretches) {
					entry := p.entry(NoName, run)
					entry.Part = crossings.describe(run)
					lists[i] = append(lists[i], entry)
				}
			default:
				for _, s := range stretches {
					lists[i] = append(lists[i], p.entry(p.Streets[s].ID, []int{s}))
				}
			}
		}
	}
}

func (p *Plan) entry(name string, stretches []int) Entry {
	entry := Entry{Name: name, Sector: p.Streets[stretches[0]].Sector, Streets: stretches, Vertex: None, Demand: make([]float64, len(p.Instance.Resources))}
	for _, s := range stretches {
		entry.Length += p.Streets[s].Length
		floats.Add(entry.Demand, p.Streets[s].Demand)
		entry.Bins = append(entry.Bins, p.Streets[s].Bins...)
	}
	return entry
}

// listPlaces lists every vertex of a plan without streets, and otherwise the junctions whose bins no street of their sector takes.
func (p *Plan) listPlaces(lists [][]Entry) {
	binsAt := make([][]int, len(p.Owner))
	for b, bin := range p.Bins {
		if bin.Sector != None && bin.Street == None && bin.Shape == nil {
			binsAt[bin.Vertex] = append(binsAt[bin.Vertex], b)
		}
	}
	for v, i := range p.Owner {
		if i == None || len(p.Streets) > 0 && binsAt[v] == nil {
			continue
		}
		entry := Entry{Name: p.Name(v), Sector: i, Vertex: v, Demand: p.demandOf(v), Bins: binsAt[v]}
		if len(p.Streets) > 0 {
			entry.Name = "junction " + entry.Name
			clear(entry.Demand)
			for _, b := range entry.Bins {
				floats.Add(entry.Demand, p.Bins[b].Demand)
			}
		}
		lists[i] = append(lists[i], entry)
	}
}

// Remark tells a crew which part of a street is theirs, and who has the rest.
func (e Entry) Remark() string {
	if len(e.AlsoIn) == 0 {
		return e.Part
	}
	return strings.TrimSpace(e.Part + " (rest in " + SectorNames(e.AlsoIn) + ")")
}

// SectorNames writes sectors as people count them.
func SectorNames(sectors []int) string {
	numbers := make([]string, len(sectors))
	for k, i := range sectors {
		numbers[k] = strconv.Itoa(i + 1)
	}
	if len(numbers) == 1 {
		return "sector " + numbers[0]
	}
	return "sectors " + strings.Join(numbers, ", ")
}
