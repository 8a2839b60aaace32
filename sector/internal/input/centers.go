package input

import (
	"fmt"
	"slices"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/geo/crs"
)

var asPlaces = purpose{
	needs: "id or name, or x and y, or lon and lat",
	fits:  func(h header) bool { return h.hasPositions() || h.has(roleID) },
}

// markCenters heeds --candidates and --centers. Each replaces what the instance's own file says of that rule.
func (data *Data) markCenters() error {
	r, vertices := data.reading, data.Instance.Vertices
	replace := func(old, with sector.CenterRule) {
		for v := range vertices {
			if vertices[v].Center == old {
				vertices[v].Center = with
			}
		}
	}
	if r.Centers != "" {
		replace(sector.CenterRequired, sector.CenterAllowed)
	}
	if r.Candidates != "" {
		replace(sector.CenterAllowed, sector.CenterNever)
		if err := data.markCandidates(); err != nil {
			return err
		}
	}
	if r.Centers != "" {
		if err := data.markRequired(); err != nil {
			return err
		}
	}
	data.Assumed = r.assumed
	return nil
}

func (data *Data) markCandidates() error {
	_, places, err := data.readPlaces(data.reading.Candidates)
	for _, part := range slices.Concat(places...) {
		if vertex := &data.Instance.Vertices[part.vertex]; vertex.Center == sector.CenterNever {
			vertex.Center = sector.CenterAllowed
		}
	}
	return err
}

func (data *Data) markRequired() error {
	t, places, err := data.readPlaces(data.reading.Centers)
	if err != nil {
		return err
	}
	lineOf := map[int]int{}
	for i, place := range places {
		v := place[0].vertex
		vertex := &data.Instance.Vertices[v]
		if len(place) > 1 {
			return t.errorIn(t.body[i], "this row stands for %d vertices, such as %s and %s, and a centre is one vertex; give its id or its position",
				len(place), format.Quoted(vertex.ID), format.Quoted(data.Instance.Vertices[place[1].vertex].ID))
		}
		if first, taken := lineOf[v]; taken {
			return t.errorIn(t.body[i], "this is the vertex %s, as is row %d, and two sectors cannot share a centre", format.Quoted(vertex.ID), first)
		}
		lineOf[v], vertex.Center = t.body[i].line, sector.CenterRequired
	}
	return nil
}

// readPlaces returns the vertices that each row of a table stands for. A name or an area can stand for several.
func (data *Data) readPlaces(path string) (t *table, places [][]share, err error) {
	s, err := data.reading.open(path)
	if err != nil {
		return nil, nil, err
	}
	data.reading.held = map[string][]byte{path: s.data}
	defer clear(data.reading.held)
	t, err = data.reading.openTable(path, asPlaces)
	if err != nil {
		t = data.reading.openList(path)
	}
	if t == nil {
		return nil, nil, err
	}
	if t.hasPositions() && data.Instance.Vertices[0].HasCoordinates {
		places, err = data.locateRows(t)
		return t, places, err
	}
	if !t.has(roleID) {
		return nil, nil, t.errorf("the instance has no coordinates, so the places need a column id")
	}
	names := data.gazetteer()
	for i, r := range t.body {
		place, err := names.find(t.id(i))
		if err != nil {
			return nil, nil, t.errorIn(r, "%w", err)
		}
		places = append(places, place)
	}
	return t, places, nil
}

// openList reads a text with one id or name in each line, and no header. It returns nil if the file is anything else.
func (r *reading) openList(path string) *table {
	s, err := r.open(path)
	if err != nil || s.decode() != nil || isJSON(s) {
		return nil
	}
	t := s.newTable(s.textGrid(s.text(), ','), newHeader(row{cells: []string{"id"}}, nil))
	for line, err := range t.rows {
		if err != nil || len(line.cells) > 1 || asPlaces.fits(newHeader(line, nil)) {
			return nil
		}
		t.body = append(t.body, row{line: line.line, cells: slices.Clone(line.cells)})
	}
	if t.body == nil {
		return nil
	}
	return t
}

// locateRows returns the vertex at the position of each row, or those within its area.
func (data *Data) locateRows(t *table) (places [][]share, _ error) {
	d := *data.draft
	if crs.InDegrees(d.CRS) {
		d.CRS = degrees
	}
	rows, err := d.place(t)
	if err != nil {
		return nil, err
	}
	for _, placed := range rows {
		places = append(places, placed.among)
	}
	return places, nil
}

// gazetteer finds vertices by their ids, or by the names of their streets and places.
type gazetteer struct {
	ids     idIndex
	named   map[string][]share
	example string
}

func (data *Data) gazetteer() gazetteer {
	vertices := data.Instance.Vertices
	g := gazetteer{ids: indexByID(vertices), named: map[string][]share{}, example: vertices[0].ID}
	add := func(name string, v int) {
		key := folded(name)
		if name != "" && v != atlas.None && !slices.Contains(g.named[key], share{v, 1}) {
			g.named[key] = append(g.named[key], share{v, 1})
		}
	}
	for v, place := range data.Atlas.Places {
		add(place.Name, v)
	}
	for _, street := range data.Atlas.Streets {
		for _, v := range []int{street.Vertex, street.From, street.To} {
			add(street.Name, v)
		}
	}
	return g
}

// find returns at least one vertex, or an error.
func (g gazetteer) find(word string) ([]share, error) {
	if v, found := g.ids.find(word); found {
		return wholly(v), nil
	}
	if vertices := g.named[folded(word)]; vertices != nil {
		return vertices, nil
	}
	return nil, fmt.Errorf("no vertex has the id or name %s; the ids are such as %s", format.Quoted(word), format.Quoted(g.example))
}
