package input

import (
	"slices"

	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// StoredAtlas returns the names and shapes for the file that bp convert writes. It returns nil if the instance itself tells all there is.
func (data *Data) StoredAtlas() *instancefile.Atlas {
	a := data.Atlas
	stored := &instancefile.Atlas{Units: a.Units, LengthMeasure: a.LengthMeasure}
	for v, place := range a.Places {
		name := place.Name
		if name == data.Instance.Vertices[v].ID && a.Units != atlas.Areas {
			name = ""
		}
		stored.Names = append(stored.Names, name)
		if a.Units == atlas.Areas {
			stored.Shapes = append(stored.Shapes, place.Shape)
		}
	}
	if a.Units == atlas.Streets {
		for _, st := range a.Streets {
			stored.Names, stored.Lengths = append(stored.Names, st.Name), append(stored.Lengths, st.Length)
			if st.Line != nil {
				stored.Lines = append(stored.Lines, st.Line)
			}
		}
		if len(stored.Lines) < len(a.Streets) {
			stored.Lines = nil
		}
	} else {
		stored.ArcNames = data.draft.arcNames
	}
	for _, names := range []*[]string{&stored.Names, &stored.ArcNames} {
		if !slices.ContainsFunc(*names, func(name string) bool { return name != "" }) {
			*names = nil
		}
	}
	if stored.Names == nil && stored.ArcNames == nil && stored.Lengths == nil && stored.Shapes == nil {
		return nil
	}
	return stored
}

// restore is the reverse of StoredAtlas.
func (d *draft) restore(stored *instancefile.Atlas) {
	d.lengthMeasure = stored.LengthMeasure
	for v, vertex := range d.Vertices {
		name := ""
		if stored.Names != nil {
			name = stored.Names[v]
		}
		switch {
		case stored.Units == atlas.Streets:
			st := atlas.Street{ID: vertex.ID, Name: name, Vertex: v, From: atlas.None, To: atlas.None, Length: stored.Lengths[v]}
			if stored.Lines != nil {
				st.Line = stored.Lines[v]
			}
			d.units, d.atlas.Streets = atlas.Streets, append(d.atlas.Streets, st)
		case stored.Units == atlas.Areas:
			d.units, d.atlas.Places = atlas.Areas, append(d.atlas.Places, atlas.Place{Name: name, Shape: stored.Shapes[v]})
		case stored.Names != nil:
			d.atlas.Places = append(d.atlas.Places, atlas.Place{Name: name})
		}
	}
	d.arcNames = stored.ArcNames
}
