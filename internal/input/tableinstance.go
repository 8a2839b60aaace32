package input

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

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

func (t *table) streetsDraft() (*draft, error) {
	if !t.has(roleLength) {
		return nil, t.errorIn(row{line: t.line}, "streets need a column length, beside %s; or name it as in --columns length=Metres", quotedList(t.names))
	}
	names, demands, err := t.demands()
	if err != nil {
		return nil, err
	}
	d := &draft{Instance: sector.Instance{Resources: resourcesNamed(names...)}}
	index, spelling := map[string]int{}, map[string]string{}
	for i, r := range t.body {
		var ends [2]int
		for end, column := range [2]int{t.column[roleFrom], t.column[roleTo]} {
			id := r.text(column)
			v, known := index[id]
			switch {
			case id == "":
				return nil, t.cellError(r, column, errEmptyCell)
			case !known && len(index) == format.MaxVertices:
				return nil, t.errorIn(r, "%w", format.TooMany("vertices", format.MaxVertices))
			case !known:
				if other, alike := spelling[folded(id)]; alike {
					t.warnOnce("spelling", r, "%s and %s are read as two vertices; spell them alike if they are one", format.Quoted(other), format.Quoted(id))
				}
				v = len(index)
				index[id], spelling[folded(id)] = v, id
				d.Vertices = append(d.Vertices, sector.Vertex{ID: id})
			}
			ends[end] = v
		}
		length, err := t.amount(r, t.column[roleLength])
		if err != nil {
			return nil, err
		}
		way, known := parseOneWay(r.text(t.column[roleOneWay]))
		if !known {
			return nil, t.cellError(r, t.column[roleOneWay], notOneWay(r.text(t.column[roleOneWay])))
		}
		d.streets = append(d.streets, newStreet(sector.Arc{From: ends[0], To: ends[1], Length: length}, way, demands[i]))
	}
	return d, nil
}

func notOneWay(word string) error {
	return fmt.Errorf("expected yes, no, or -1 for one way backwards, found %s", format.Quoted(word))
}

// folded is the same for ids that a spreadsheet or a typist may have made of one.
func folded(id string) string {
	if number := strings.TrimSuffix(id, ".0"); isDigits(number) {
		return "0" + strings.TrimLeft(number, "0")
	}
	return strings.ToLower(norm.NFC.String(id))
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
		case slices.Contains(t.column[:], c):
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
