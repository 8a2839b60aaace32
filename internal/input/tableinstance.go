package input

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/branchprice/bp/internal/earth"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

var asInstance = purpose{
	"x and y, or lon and lat (points), or from, to and length (streets)",
	func(h header) bool { return h.hasPositions() || h.has(roleFrom) },
}

func (t *table) draft() (*draft, error) {
	if t.has(roleFrom) && (t.has(roleLength) || !t.hasPositions()) {
		return t.streetsDraft()
	}
	return t.pointsDraft()
}

func (t *table) pointsDraft() (*draft, error) {
	if len(t.body) > format.MaxVertices {
		return nil, t.errorf("%w", format.TooMany("vertices", format.MaxVertices))
	}
	names, demands, err := t.demands()
	if err != nil {
		return nil, err
	}
	d := &draft{Instance: sector.Instance{Resources: resourcesNamed(names...), Metric: sector.Euclidean}}
	if t.has(roleLon) {
		d.CRS, d.Metric = degrees, sector.GreatCircle
	}
	lineOf := map[string]int{}
	for i, r := range t.body {
		vertex := sector.Vertex{ID: t.id(i), Demand: demands[i], HasCoordinates: true}
		if vertex.ID == "" {
			return nil, t.cellError(r, t.column[roleID], errEmptyCell)
		}
		if first, repeated := lineOf[vertex.ID]; repeated {
			return nil, t.errorIn(r, "the id %s is also that of row %d", format.Quoted(vertex.ID), first)
		}
		lineOf[vertex.ID] = r.line
		if vertex.X, vertex.Y, err = t.position(r, t.has(roleLon)); err != nil {
			return nil, err
		}
		d.Vertices = append(d.Vertices, vertex)
	}
	return d, nil
}

// id numbers the rows of a table that has no ids.
func (t *table) id(index int) string {
	if !t.has(roleID) {
		return strconv.Itoa(index + 1)
	}
	return t.body[index].text(t.column[roleID])
}

func (t *table) position(r row, inDegrees bool) (x, y sector.Decimal, err error) {
	across, up := roleX, roleY
	if inDegrees {
		across, up = roleLon, roleLat
	}
	if x, err = t.number(r, t.column[across]); err == nil {
		y, err = t.number(r, t.column[up])
	}
	if err == nil && inDegrees && !earth.Holds(x.Float64(), y.Float64()) {
		err = t.errorIn(r, "longitude %v and latitude %v are out of range; are they swapped, or not in degrees?", x, y)
	}
	return x, y, err
}

// demands returns the names of the resources, and the demands of each row.
func (t *table) demands() (names []string, demands [][]sector.Decimal, err error) {
	columns := t.resourceColumns()
	if len(columns) > sector.MaxResources {
		return nil, nil, t.errorf("%w; choose some with --resources", format.TooMany("resources", sector.MaxResources))
	}
	demands = make([][]sector.Decimal, len(t.body))
	empty, firstEmpty := 0, row{}
	for i, r := range t.body {
		demands[i] = make([]sector.Decimal, len(columns))
		for k, c := range columns {
			demands[i][k], err = t.amount(r, c)
			switch {
			case errors.Is(err, errEmptyCell):
				if empty++; empty == 1 {
					firstEmpty = r
				}
			case err != nil && t.Resources == nil && !isNumber(r.cell(c)):
				return nil, nil, fmt.Errorf("%w; if the column is no demand, name those that are with --resources", err)
			case err != nil:
				return nil, nil, err
			}
		}
	}
	if empty > 0 {
		t.warnOnce("empty", firstEmpty, "an empty demand is read as 0 (%s in all)", counted(empty, "cell"))
	}
	return pick(t.names, columns), demands, nil
}

// resourceColumns returns those that --resources names, or else all that hold numbers and mean nothing else.
func (t *table) resourceColumns() (columns []int) {
	var ignored []string
	for c, name := range t.names {
		switch {
		case t.asksFor(name):
			columns = append(columns, c)
		case slices.Contains(t.column[:], c), slices.Contains(t.describing, c):
			continue
		case t.Resources != nil:
		case !isLabel(name) && slices.ContainsFunc(t.body, func(r row) bool { return isNumber(r.cell(c)) }):
			columns = append(columns, c)
		case name != "":
			ignored = append(ignored, name)
		case slices.ContainsFunc(t.body, func(r row) bool { return r.cell(c) != "" }):
			ignored = append(ignored, fmt.Sprintf("column %d", c+1))
		}
		t.headings = append(t.headings, name)
	}
	if ignored != nil {
		t.warnf("ignored as text or labels, not demands: %s; --resources names the columns of demand", quotedList(ignored))
	}
	return columns
}
