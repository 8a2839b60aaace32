package planfile

import (
	"regexp"
	"slices"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/geo/crs"
)

// system is a coordinate system, as a GeoPackage lists it.
type system struct {
	id                             int32
	name, organization, definition string
}

const (
	undefinedPlane = -1
	wgs84          = 4326
	// firstESRICode is above all the codes of EPSG. ownCode stands for a system that has none.
	firstESRICode = 32768
	ownCode       = 999_999
)

var wellKnownText = regexp.MustCompile(`^\s*[A-Z_]+\s*\[`)

// systemOf returns that of the instance's coordinates, which are written as they are. Where there
// is only a code, a GIS looks the definition up. The warning says why a GIS cannot place the layers.
func systemOf(p *plan.Plan) (_ system, warning string) {
	in := p.Instance
	s := system{id: int32(crs.Code(in.CRS)), name: in.CRS, organization: "EPSG", definition: "undefined"}
	if wellKnownText.MatchString(in.CRS) {
		s.name, s.definition = "as in the input", in.CRS
	}
	if p.Atlas.CRSDefinition != "" {
		s.definition = p.Atlas.CRSDefinition
	}
	if s.id >= firstESRICode {
		s.organization = "ESRI"
	}
	const unplaced = "a GIS cannot place the layers on the earth, since "
	switch {
	case len(in.Vertices) == 0:
	case !slices.ContainsFunc(in.Vertices, func(v sector.Vertex) bool { return v.HasCoordinates }):
		warning = noCoordinates
	case crs.Known(in.CRS) && crs.LocatorOf(in) == nil:
		warning = unplaced + "the coordinates do not fit " + in.CRS
	case s.id != 0:
		return s, ""
	case s.definition != "undefined":
		return system{ownCode, s.name, "NONE", s.definition}, ""
	case crs.InDegrees(in.CRS) || in.Metric == sector.GreatCircle:
		return system{id: wgs84}, ""
	default:
		warning = unplaced + `the instance names no "crs" by its code, as in EPSG:25832`
	}
	return system{id: undefinedPlane}, warning
}
