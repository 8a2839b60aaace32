package input

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

// attributes finds the demands among the properties of a map. A map has many numbers,
// so only "demand" is one, unless --resources names others.
type attributes struct {
	src    *source
	wanted []string
	seen   []bool
	// ignored holds the other keys that have numbers.
	ignored map[string]bool
}

const demandProperty = "demand"

func newAttributes(s *source) *attributes {
	wanted := []string{demandProperty}
	if s.Resources != nil {
		wanted = slices.DeleteFunc(slices.Clone(s.Resources), func(name string) bool { return sameName(name, lengthResource) })
	}
	wanted = s.withWeight(wanted)
	return &attributes{s, wanted, make([]bool, len(wanted)), map[string]bool{}}
}

// of returns an amount for each wanted name.
func (a *attributes) of(properties []property) ([]sector.Decimal, error) {
	demand := make([]sector.Decimal, len(a.wanted))
	for _, p := range slices.Backward(properties) { // the first of a key wins
		r := slices.IndexFunc(a.wanted, func(name string) bool { return sameName(name, p.key) })
		if r < 0 {
			continue
		}
		amount, err := parseDecimal(strings.TrimPrefix(p.value, typed))
		if err == nil && amount.Sign() < 0 {
			err = fmt.Errorf("%v is negative", amount)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", format.Quoted(p.key), err)
		}
		demand[r], a.seen[r] = amount, true
	}
	return demand, nil
}

// noteOthers remembers the keys of a street or a vertex whose numbers may be demands, though they are not wanted.
func (a *attributes) noteOthers(properties []property) {
	for _, p := range properties {
		if _, judged := a.ignored[p.key]; judged || !isNumber(p.value) {
			continue
		}
		isWanted := slices.ContainsFunc(a.wanted, func(name string) bool { return sameName(name, p.key) })
		hasRole := slices.Contains(slices.Concat(headingsOf[:]...), plain(p.key))
		a.ignored[p.key] = !isWanted && !hasRole && !isLabel(p.key) && !describesStreet(p.key)
	}
}

// declare makes a resource of each wanted name that was seen, and reports the demand that no street took.
func (a *attributes) declare(d *draft, unused []sector.Decimal) {
	var found []int
	for r, seen := range a.seen {
		if seen {
			found = append(found, r)
		}
	}
	d.Resources = resourcesNamed(pick(a.wanted, found)...)
	for k := range d.streets {
		d.streets[k].demand = pick(d.streets[k].demand, found)
	}
	for v := range d.Vertices {
		if demand := d.Vertices[v].Demand; demand != nil {
			d.Vertices[v].Demand = pick(demand, found)
		}
	}
	d.warnOfUnused(a.src, pick(unused, found))
	maps.DeleteFunc(a.ignored, func(_ string, mayBeDemand bool) bool { return !mayBeDemand })
	others := slices.Sorted(maps.Keys(a.ignored))
	a.src.headings = append(a.src.headings, others...)
	if others != nil && a.src.Resources == nil {
		a.src.warnf("the numbers under %s are not read as demands; --resources names those that are", quotedList(others))
	}
}
