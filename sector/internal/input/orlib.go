package input

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// startsWithRows reports whether the first lines hold so many numbers each, and nothing else.
func (s *source) startsWithRows(counts ...int) bool {
	l := s.lines()
	l.rest = l.rest[:min(len(l.rest), 1<<20)] // a file of another kind may be one long line
	for _, count := range counts {
		row := words(l.first())
		if len(row) != count || slices.ContainsFunc(row, func(word string) bool { return !isNumber(word) }) {
			return false
		}
	}
	return true
}

// numbered returns vertices with the ids 1 to n.
func numbered(n int) []sector.Vertex {
	vertices := make([]sector.Vertex, n)
	for v := range vertices {
		vertices[v].ID = strconv.Itoa(v + 1)
	}
	return vertices
}

func isPmed(s *source) bool { return s.startsWithRows(3, 3) }

// readPmed reads Beasley's p-median problems. Of a repeated edge the last length counts, or the published optima do not come out.
func readPmed(s *source) (*draft, error) {
	l, d := s.lines(), &draft{}
	head := l.nextFields("vertices", "edges", "medians")
	n, edges := l.count(head[0], "vertices", 1, instancefile.MaxVertices), l.count(head[1], "edges", 0, instancefile.MaxArcs)
	d.MaxSectors, d.Vertices = l.whole(head[2], "the number of medians", 1, n), numbered(n)
	arcOf := map[[2]int]int{}
	for e := 0; e < edges && l.err == nil; e++ {
		row := l.nextFields("from", "to", "length")
		arc := sector.Arc{From: l.whole(row[0], "a vertex", 1, n) - 1, To: l.whole(row[1], "a vertex", 1, n) - 1, Length: l.amount(row[2], "the length")}
		ends := [2]int{min(arc.From, arc.To), max(arc.From, arc.To)}
		if a, repeated := arcOf[ends]; repeated {
			d.Arcs[a].Length = arc.Length
		} else {
			arcOf[ends], d.Arcs = len(d.Arcs), append(d.Arcs, arc)
		}
	}
	l.end(counted(edges, "edge"))
	if repeats := edges - len(d.Arcs); repeats > 0 {
		s.assume("the last length of a repeated edge counts (%s)", counted(repeats, "repeat"))
	}
	return d, l.err
}

// isPmedcap also knows one problem that was cut from the file, with or without its first line.
func isPmedcap(s *source) bool {
	return s.startsWithRows(1, 2, 3, 4) || s.startsWithRows(2, 3, 4) || s.startsWithRows(3, 4)
}

func readPmedcap(s *source) (*draft, error) {
	s.heeded["problem"] = true
	l, problems := s.lines(), 1
	if s.startsWithRows(1) {
		problems = l.count(l.first(), "problems", 1, instancefile.MaxVertices)
	}
	wanted := max(s.Problem, 1)
	if l.err == nil && wanted > problems {
		return nil, s.errorf("--problem %d: the file holds only %s", wanted, counted(problems, "problem"))
	}
	var d *draft
	for range wanted {
		if len(words(l.first())) == 2 { // its number and best known value
			l.next()
		}
		head := l.fields("vertices", "medians", "capacity")
		d = planeDraft(l, head, sector.EuclideanFloor)
		d.Resources[0].Capacity = l.amount(head[2], "the capacity")
		for v := 0; v < len(d.Vertices) && l.err == nil; v++ {
			row := l.nextFields("number", "x", "y", "demand")
			d.Vertices[v] = customer(l, row[0], row[1], row[2], row[3])
		}
		if l.err != nil {
			return nil, l.err
		}
	}
	if problems == 1 {
		l.end(counted(len(d.Vertices), "vertex"))
	} else {
		d.Name = fmt.Sprintf("%s-%02d", stem(s.path), wanted)
		if s.Problem == 0 {
			s.warnf("it holds %d problems, and the first is read; --problem N picks another", problems)
		}
	}
	s.assumeMetric("distances rounded down")
	return d, l.err
}

// assumeMetric notes how a format measures, unless --metric says otherwise.
func (s *source) assumeMetric(how string) {
	if s.Metric == "" {
		s.assume("%s", how)
	}
}

// planeDraft starts from a line with the numbers of vertices and medians.
func planeDraft(l *lines, head []string, metric sector.Metric) *draft {
	n := l.count(head[0], "vertices", 1, instancefile.MaxVertices)
	return &draft{Instance: sector.Instance{
		MaxSectors: l.whole(head[1], "the number of medians", 1, n), Metric: metric,
		Resources: []sector.Resource{{Name: "demand"}}, Vertices: make([]sector.Vertex, n),
	}}
}

func customer(l *lines, id, x, y, demand string) sector.Vertex {
	return sector.Vertex{
		ID: strings.Clone(id), X: l.decimal(x, "x"), Y: l.decimal(y, "y"), HasCoordinates: true,
		Demand: []sector.Decimal{l.amount(demand, "the demand")},
	}
}

func isSJC(s *source) bool { return s.startsWithRows(2, 4) }

// readSJC reads the problems of Lorena and Senne from São José dos Campos.
func readSJC(s *source) (*draft, error) {
	l := s.lines()
	d := planeDraft(l, l.nextFields("vertices", "medians"), sector.Euclidean)
	d.idsMadeUp = true
	for v := 0; v < len(d.Vertices) && l.err == nil; v++ {
		row := l.nextFields("x", "y", "capacity", "demand")
		d.Vertices[v] = customer(l, strconv.Itoa(v+1), row[0], row[1], row[3])
		capacity := l.amount(row[2], "the capacity")
		if v > 0 && capacity != d.Resources[0].Capacity {
			l.fail("the capacity is %v here and %v above, but all sectors must have the same", capacity, d.Resources[0].Capacity)
		}
		d.Resources[0].Capacity = capacity
	}
	l.end(counted(len(d.Vertices), "vertex"))
	return d, l.err
}
