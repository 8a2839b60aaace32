package input

import (
	"errors"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// draft is what a reader makes of a file. Its vertices may have fewer demands than there are resources.
type draft struct {
	sector.Instance
	// streets become the arcs.
	streets []street
	// isMap says that only the largest part is wanted.
	isMap bool
	// idsMadeUp says that the file has no ids, so that the vertices were numbered.
	idsMadeUp bool
	// hasLines says that the streets were cut from lines, and leftOutWays counts those that were no streets.
	hasLines    bool
	leftOutWays int
	// isDrawn says that the lines may have been drawn by hand, with gaps.
	isDrawn bool
	// isNative says that it was read from bp's own format.
	isNative bool
	// spare names the resources that are kept only if --resources asks for them.
	spare []string
	// toDegrees undoes the projection of the file. It is nil if the coordinates are the file's own.
	toDegrees crs.Locator
	// dropped holds the vertices outside the largest part.
	dropped []sector.Vertex

	// arcNames is nil, or holds the name of the street that each arc between junctions runs along.
	arcNames []string
	// units is empty until makeUnits, unless the file settles it.
	units atlas.Units
	// stretches are the streets as a planner counts them, and droppedStreets has a vertex for each that lies outside the largest part.
	stretches      []stretch
	droppedStreets []sector.Vertex
	// Where the units are streets, junctions holds the vertices that the file had, and streetsAt the streets of each.
	junctions         []sector.Vertex
	streetsAt         [][]share
	junctionIDsMadeUp bool
	// system names that of the coordinates as fully as the file does, or is empty. isOnGlobe says that they are in degrees.
	system    string
	isOnGlobe bool
	// lengthMeasure is the unit of the lengths, or "" if that is not known.
	lengthMeasure string
	// isStored says that it was read from a GeoPackage or a shapefile.
	isStored bool

	atlas               atlas.Atlas
	sectorsFrom         string
	sectorsFollowDemand bool
}

// degrees is the coordinate system of longitudes and latitudes.
const degrees = "EPSG:4326"

// lengthResource is the resource that a street fills with its length.
const lengthResource = "length"

func resourcesNamed(names ...string) (resources []sector.Resource) {
	for _, name := range names {
		resources = append(resources, sector.Resource{Name: name, CapacityMissing: true})
	}
	return resources
}

// finish takes the steps that follow every reader.
func (d *draft) finish(s *source) error {
	for _, step := range []func(*source) error{
		d.checkSize, d.addCoordinates, d.settleSystem, d.listStretches, d.nameStretches, d.keepLargestPart, d.makeUnits,
		d.placeDemands, d.addLength, d.takeWeights, d.selectResources, d.setMetric, d.checkLengths, d.completeAtlas,
	} {
		if err := step(s); err != nil {
			return err
		}
	}
	if fault, ok := errors.AsType[*sector.FieldError](d.Validate()); ok {
		return s.errorf("%w", fault.Err)
	}
	return nil
}

// placeDemands measures on the globe under any name of a system in degrees, and leaves the instance its own name.
func (d *draft) placeDemands(s *source) error {
	named := d.CRS
	if d.isOnGlobe {
		d.CRS = degrees
	}
	err := d.addDemands(s)
	d.CRS = named
	return err
}

func (d *draft) checkSize(s *source) error {
	switch {
	case len(d.Vertices) == 0:
		return s.errorf("there are no vertices")
	case len(d.Vertices) > instancefile.MaxVertices:
		return s.errorf("%w", format.TooMany("vertices", instancefile.MaxVertices))
	case len(d.Resources) > sector.MaxResources:
		return s.errorf("%w; choose some with --resources", format.TooMany("resources", sector.MaxResources))
	}
	d.padDemands()
	return nil
}

func (d *draft) padDemands() {
	for v := range d.Vertices {
		demand := &d.Vertices[v].Demand
		*demand = append(*demand, make([]sector.Decimal, len(d.Resources)-len(*demand))...)
	}
}

func (d *draft) resourceIndex(name string) int {
	return slices.IndexFunc(d.Resources, func(r sector.Resource) bool { return sameName(r.Name, name) })
}

func sameName(a, b string) bool { return strings.EqualFold(strings.TrimSpace(a), strings.TrimSpace(b)) }

// asksFor reports whether --resources or --weight names a resource.
func (r *reading) asksFor(name string) bool {
	return r.isWeight(name) || slices.ContainsFunc(r.Resources, func(wanted string) bool { return sameName(wanted, name) })
}

func (r *reading) isWeight(name string) bool { return r.Weight != "" && sameName(r.Weight, name) }

// selectResources keeps those that --resources names, in its order.
func (d *draft) selectResources(s *source) error {
	var kept []int
	for r, resource := range d.Resources {
		if s.Resources == nil && !slices.Contains(d.spare, resource.Name) {
			kept = append(kept, r)
		}
		s.headings = append(s.headings, resource.Name)
	}
	for _, name := range s.Resources {
		switch r := d.resourceIndex(name); {
		case slices.Contains(kept, r):
			return s.errorf("--resources names %s twice", format.Quoted(name))
		case r >= 0:
			kept = append(kept, r)
		case !sameName(name, "none") || len(s.Resources) > 1:
			return s.errorf("--resources: %w", suggest.Unknown("resource", name, s.headings))
		}
	}
	resources := len(d.Resources)
	d.Resources = pick(d.Resources, kept)
	for v := range d.Vertices {
		d.Vertices[v].Demand = pick(d.Vertices[v].Demand, kept)
	}
	if table := d.atlas.Demands; table != nil {
		for i, r := range table.Rows {
			table.Rows[i].Demand = pick(append(r.Demand, make([]float64, resources-len(r.Demand))...), kept)
		}
	}
	return nil
}

func pick[T any](items []T, indices []int) (picked []T) {
	for _, i := range indices {
		picked = append(picked, items[i])
	}
	return picked
}

func (d *draft) setMetric(s *source) error {
	if s.Metric == "" {
		return nil
	}
	if d.Metric == "" && d.Distances == nil {
		return s.errorf("--metric is for points, and this is a network")
	}
	d.Metric, d.Distances = s.Metric, nil
	if s.Metric == sector.GreatCircle {
		d.CRS = degrees
	}
	return nil
}
