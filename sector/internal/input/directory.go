package input

import (
	"slices"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
)

// directory finds the vertices that the id in a row of demands stands for.
type directory struct {
	kept idIndex
	// streetsAt is nil unless the ids are those of junctions, and the units are streets.
	streetsAt [][]share
	// byName holds the streets of each folded name, where they are the units.
	byName map[string][]share

	dropped      []sector.Vertex
	droppedIndex idIndex
}

// newDirectory settles, where the units are streets, whether a table names them or their junctions.
func (d *draft) newDirectory(t *table) *directory {
	ids := &directory{kept: indexByID(d.Vertices), dropped: d.dropped}
	switch {
	case d.units != atlas.Streets:
	case d.namesJunctions(t, ids.kept):
		ids.kept, ids.streetsAt = indexByID(d.junctions), d.streetsAt
	default:
		ids.dropped, ids.byName = d.droppedStreets, map[string][]share{}
		for _, st := range d.atlas.Streets {
			if name := folded(st.Name); name != "" {
				ids.byName[name] = append(ids.byName[name], share{st.Vertex, st.Length})
			}
		}
	}
	ids.droppedIndex = indexByID(ids.dropped)
	return ids
}

// namesJunctions goes by the heading of the ids, or else by what more of them fit.
func (d *draft) namesJunctions(t *table, streets idIndex) bool {
	if !t.has(roleID) || d.junctionIDsMadeUp {
		return false
	}
	lead := 0
	if slices.ContainsFunc(wordsOf(t.names[t.column[roleID]]), vocabularyOf("vertex node junction").has) {
		lead++
	}
	junctions := indexByID(d.junctions)
	for i := range t.body {
		if _, found := junctions.find(t.id(i)); found {
			lead++
		}
		if _, found := streets.find(t.id(i)); found {
			lead--
		}
	}
	return lead > 0
}

// find returns nil for an unknown id.
func (ids *directory) find(id string) []share {
	v, found := ids.kept.find(id)
	switch {
	case !found:
		return ids.byName[folded(id)]
	case ids.streetsAt != nil:
		return ids.streetsAt[v]
	}
	return wholly(v)
}

// findDropped returns the vertex of that id outside the largest part.
func (ids *directory) findDropped(id string) (vertex sector.Vertex, found bool) {
	v, found := ids.droppedIndex.find(id)
	if !found {
		return vertex, false
	}
	return ids.dropped[v], true
}
