package input

import (
	"slices"

	"github.com/branchprice/bp/internal/suggest"
)

// withWeight adds the column of --weight to the properties that a map's streets are read for.
func (r *reading) withWeight(wanted []string) []string {
	if r.Weight == "" || r.isWeight(lengthResource) || slices.ContainsFunc(wanted, r.isWeight) {
		return wanted
	}
	return append(wanted, r.Weight)
}

// takeWeights heeds --weight. Its column has been read as a resource, so its amounts have reached the vertices as demands do.
func (d *draft) takeWeights(s *source) error {
	if s.Weight == "" {
		return nil
	}
	r := d.resourceIndex(s.Weight)
	if r < 0 {
		columns := slices.Clone(s.headings)
		for _, resource := range d.Resources {
			columns = append(columns, resource.Name)
		}
		if len(columns) == 0 {
			return s.errorf("--weight names a column or a resource, and there is none")
		}
		return s.errorf("--weight: %w", suggest.Unknown("column", s.Weight, slices.Compact(slices.Sorted(slices.Values(columns)))))
	}
	for v := range d.Vertices {
		d.Vertices[v].Weight = new(d.Vertices[v].Demand[r])
	}
	return nil
}

// ResourceNamed returns the index of a resource, or −1.
func (data *Data) ResourceNamed(name string) int { return data.draft.resourceIndex(name) }

// DropResource removes a resource, with its demands.
func (data *Data) DropResource(r int) {
	in := data.Instance
	in.Resources = slices.Delete(in.Resources, r, r+1)
	for v := range in.Vertices {
		in.Vertices[v].Demand = slices.Delete(in.Vertices[v].Demand, r, r+1)
	}
	if r < len(data.Atlas.Measures) {
		data.Atlas.Measures = slices.Delete(data.Atlas.Measures, r, r+1)
	}
	if demands := data.Atlas.Demands; demands != nil {
		for i := range demands.Rows {
			demands.Rows[i].Demand = slices.Delete(demands.Rows[i].Demand, r, r+1)
		}
	}
}
