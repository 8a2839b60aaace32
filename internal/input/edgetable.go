package input

import (
	"fmt"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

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
