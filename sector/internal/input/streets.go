package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// street is an arc that may run both ways, and may have a demand for each resource.
type street struct {
	sector.Arc
	oneWay bool
	demand []sector.Decimal
	// isWayBack marks the second direction of a street that has a length for each. The first counts as its length.
	isWayBack bool
	// origin is nil if the file tells no more of the street.
	origin *record
	// twins are the origins of what was merged into the street, such as its other direction.
	twins []*record
}

func newStreet(arc sector.Arc, way direction, demand []sector.Decimal, origin *record) street {
	if way == backward {
		arc = reversed(arc)
	}
	return street{Arc: arc, oneWay: way != bothWays, demand: demand, origin: origin}
}

func reversed(arc sector.Arc) sector.Arc {
	arc.From, arc.To, arc.Via = arc.To, arc.From, slices.Clone(arc.Via)
	slices.Reverse(arc.Via)
	return arc
}

// warnOfUnused reports the demand that no street took.
func (d *draft) warnOfUnused(s *source, unused []sector.Decimal) {
	if loss := d.describeLoss(unused); loss != "" {
		s.warnf("left out lines%s that are not drivable or have no length; --roads takes more", loss)
	}
}

func (d *draft) describeLoss(lost []sector.Decimal) string {
	var amounts []string
	for r, amount := range lost {
		if amount.Sign() > 0 {
			amounts = append(amounts, fmt.Sprintf("%v of %s", amount, format.Quoted(d.Resources[r].Name)))
		}
	}
	if amounts == nil {
		return ""
	}
	return ", with a demand of " + strings.Join(amounts, " and ") + ","
}

// spreadStreets makes the arcs, and gives each end of a street half of its demand.
func (d *draft) spreadStreets(s *source) error {
	if d.streets == nil {
		return nil
	}
	d.Directed = slices.ContainsFunc(d.streets, func(st street) bool { return st.oneWay })
	for _, st := range d.streets {
		name := st.origin.nameOrNone()
		d.Arcs, d.arcNames = append(d.Arcs, st.Arc), append(d.arcNames, name)
		if d.Directed && !st.oneWay {
			d.Arcs, d.arcNames = append(d.Arcs, reversed(st.Arc)), append(d.arcNames, name)
		}
		for r, amount := range st.demand {
			d.splitBetweenEnds(st, r, amount)
		}
	}
	if len(d.Arcs) > instancefile.MaxArcs {
		return s.errorf("%w", format.TooMany("arcs", instancefile.MaxArcs))
	}
	if slices.ContainsFunc(d.streets, func(st street) bool { return len(st.demand) > 0 }) {
		s.assume("each end takes half of a street's demand")
	}
	return nil
}

func (d *draft) splitBetweenEnds(st street, r int, amount sector.Decimal) {
	share := half(amount)
	for _, v := range [2]int{st.From, st.To} {
		d.Vertices[v].Demand[r] = sum(d.Vertices[v].Demand[r], share)
	}
}

// addLength balances a network without any demand by the length of its streets.
func (d *draft) addLength(s *source) error {
	hasDemand := slices.ContainsFunc(d.Resources, func(r sector.Resource) bool { return !s.isWeight(r.Name) || !r.CapacityMissing })
	byDefault := s.Resources == nil && !hasDemand && d.streets != nil
	if d.streets == nil && d.units != atlas.Streets || !byDefault && !s.asksFor(lengthResource) || d.resourceIndex(lengthResource) >= 0 {
		return nil
	}
	if byDefault {
		s.assume("there is no demand, so sectors are balanced by street length (--demands FILE gives demands)")
	}
	d.Resources = append(d.Resources, resourcesNamed(lengthResource)...)
	d.padDemands()
	if d.units == atlas.Streets {
		for v, st := range d.atlas.Streets {
			d.Vertices[v].Demand[len(d.Resources)-1] = sector.DecimalOf(st.Length)
		}
		return nil
	}
	for _, st := range d.streets {
		if !st.isWayBack {
			d.splitBetweenEnds(st, len(d.Resources)-1, st.Length)
		}
	}
	return nil
}
