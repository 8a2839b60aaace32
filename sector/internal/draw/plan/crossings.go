package plan

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/sector"
)

// junction is known by its vertex where the units are junctions, and otherwise by its position.
type junction struct {
	vertex int
	at     sector.Point
}

// ends returns the two ends of a street, or none if they are not known.
func (s Street) ends() []junction {
	switch {
	case s.From != None:
		return []junction{{vertex: s.From}, {vertex: s.To}}
	case len(s.Line) > 0:
		return []junction{{None, s.Line[0]}, {None, s.Line[len(s.Line)-1]}}
	}
	return nil
}

// crossings tells where a part of a street runs, by the streets that cross it.
type crossings struct {
	streets []Street
	meeting map[junction][]int
}

func (p *Plan) crossings() crossings {
	c := crossings{p.Streets, map[junction][]int{}}
	for s, street := range p.Streets {
		for _, end := range street.ends() {
			c.meeting[end] = append(c.meeting[end], s)
		}
	}
	return c
}

// runs divides stretches into those that hang together.
func (c crossings) runs(stretches []int) (runs [][]int) {
	left := map[int]bool{}
	for _, s := range stretches {
		left[s] = true
	}
	for _, first := range stretches {
		if !left[first] {
			continue
		}
		left[first] = false
		run := []int{first}
		for k := 0; k < len(run); k++ {
			for _, end := range c.streets[run[k]].ends() {
				for _, s := range c.meeting[end] {
					if left[s] {
						left[s], run = false, append(run, s)
					}
				}
			}
		}
		runs = append(runs, run)
	}
	return runs
}

// describe says between which streets the stretches of one name and one sector run.
func (c crossings) describe(stretches []int) string {
	var parts []string
	for _, run := range c.runs(stretches) {
		if part := c.describeRun(run); part != "" && !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, "; ")
}

// These stand for a cross street where there is none.
const (
	border    = "the border with sector "
	streetEnd = "its end"
)

// mostCrossings keeps the description of a tangle of lanes short enough to read.
const mostCrossings = 5

func (c crossings) describeRun(run []int) string {
	var names []string
	for _, s := range run {
		for _, end := range c.streets[s].ends() {
			if name := c.boundary(c.streets[s], end); name != "" {
				names = append(names, name)
			}
		}
	}
	vagueness := func(name string) int {
		return slices.IndexFunc([]string{border, streetEnd}, func(start string) bool { return strings.HasPrefix(name, start) })
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(vagueness(a)-vagueness(b), strings.Compare(a, b)) })
	names = slices.Compact(names)
	if len(names) > mostCrossings {
		names = append(names[:mostCrossings-1], "others")
	}
	last := len(names) - 1
	switch {
	case last < 0 || names[0] == streetEnd:
		return ""
	case last == 0:
		return "at " + names[0]
	case last == 1:
		return "from " + names[0] + " to " + names[1]
	}
	return "between " + strings.Join(names[:last], ", ") + " and " + names[last]
}

// boundary names the place where a street ends or leaves its sector. It is empty at a junction where the street goes on.
func (c crossings) boundary(street Street, at junction) string {
	own, foreign, cross := 0, None, ""
	for _, s := range c.meeting[at] {
		switch other := c.streets[s]; {
		case other.Name == street.Name && other.Sector == street.Sector:
			own++
		case other.Name == street.Name:
			foreign = other.Sector
		case cross == "":
			cross = other.Name
		}
	}
	switch {
	case own > 1 && foreign == None:
		return ""
	case cross != "":
		return cross
	case foreign != None:
		return border + strconv.Itoa(foreign+1)
	}
	return streetEnd
}
