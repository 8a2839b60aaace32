package summary

import (
	"strconv"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
)

// longestName is the width to which the name of a street or place is cut.
const longestName = 32

// Names is what people call the sectors of a plan and its vertices.
type Names struct {
	// Sectors holds their labels. Without any, they are numbered as in the maps and files.
	Sectors []string
	Atlas   *atlas.Atlas
}

// Sector returns the label or the number of a sector.
func (n Names) Sector(index int) string {
	if n.Sectors == nil {
		return strconv.Itoa(index + 1)
	}
	return human.Escape(n.Sectors[index])
}

// aside returns what follows the id of a vertex: the name of its street or place in brackets, if that says more.
func (n Names) aside(in *sector.Instance, v int) string {
	name := ""
	switch {
	case n.Atlas.Units == atlas.Streets && v < len(n.Atlas.Streets):
		name = n.Atlas.Streets[v].Name
	case v < len(n.Atlas.Places):
		name = n.Atlas.Places[v].Name
	}
	if name == "" || name == in.Vertices[v].ID {
		return ""
	}
	return " (" + human.Escape(human.Shorten(name, longestName)) + ")"
}
