package plan

// Limit is the range within which the loads of a resource must lie.
type Limit struct {
	Name string
	// Measure is the unit of measure, such as "m". It is empty if it is not known.
	Measure string
	// Minimum is 0 where there is none.
	Minimum, Capacity float64
}

// Limits returns the limit of each resource.
func (p *Plan) Limits() []Limit {
	limits := make([]Limit, len(p.Instance.Resources))
	for r, name := range p.ResourceNames() {
		resource := p.Instance.Resources[r]
		limits[r] = Limit{Name: name, Minimum: resource.Minimum.Float64(), Capacity: resource.Capacity.Float64()}
		if r < len(p.Atlas.Measures) {
			limits[r].Measure = p.Atlas.Measures[r]
		}
	}
	return limits
}

// Excess returns how far a load is above the capacity or, as a negative number, below the minimum. Within them it is 0.
func (l Limit) Excess(load float64) float64 { return load - min(max(load, l.Minimum), l.Capacity) }
