package input

import (
	"cmp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/branchprice/bp/sector"
)

// asSeen is the same for ids that look the same: they differ in the kind and number of their spaces,
// in characters that do not show, or in how an accent is encoded.
func asSeen(id string) string {
	if !strings.ContainsFunc(id, func(c rune) bool { return c < ' ' || c > '~' }) && !strings.Contains(id, "  ") {
		return id
	}
	visible := strings.Map(func(c rune) rune {
		if unicode.Is(unicode.Cf, c) {
			return -1
		}
		return c
	}, id)
	return norm.NFC.String(strings.Join(strings.Fields(visible), " "))
}

// folded is the same for ids that a spreadsheet or a typist may have made of one.
func folded(id string) string {
	number := strings.TrimSuffix(id, ".0")
	if isDigits(number) {
		return "0" + strings.TrimLeft(number, "0")
	}
	return strings.ToLower(asSeen(id))
}

// unifyIDs gives one spelling to ids that look the same: the plain one, if the table has it.
func (t *table) unifyIDs() {
	// spelling has a key only for the ids that are somewhere written in an unusual way.
	spelling := map[string]string{}
	for id := range t.ids {
		seen := asSeen(*id)
		if seen != *id && seen != "" {
			spelling[seen] = *id
		}
	}
	if len(spelling) == 0 {
		return
	}
	for id := range t.ids {
		if _, unusual := spelling[*id]; unusual {
			spelling[*id] = *id
		}
	}
	for id := range t.ids {
		*id = cmp.Or(spelling[asSeen(*id)], *id)
	}
}

// ids yields each cell that holds the id of a vertex as text.
func (t *table) ids(yield func(id *string) bool) {
	columns := t.keyColumns()
	for _, r := range t.body {
		for _, c := range columns {
			if c < len(r.cells) && !strings.HasPrefix(r.cells[c], typed) && !yield(&r.cells[c]) {
				return
			}
		}
	}
}

// idIndex finds a vertex by its id, or else by another spelling that fits only one.
type idIndex struct{ exact, alike map[string]int }

func indexByID(vertices []sector.Vertex) idIndex {
	index := idIndex{map[string]int{}, map[string]int{}}
	for v, vertex := range vertices {
		index.exact[vertex.ID] = v
		key := folded(vertex.ID)
		if _, taken := index.alike[key]; taken {
			v = -1
		}
		index.alike[key] = v
	}
	return index
}

func (index idIndex) find(id string) (v int, found bool) {
	v, found = index.exact[id]
	if !found {
		v, found = index.alike[folded(id)]
	}
	return v, found && v >= 0
}
