package crs

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// element is a keyword of well-known text with what stands in its brackets. Both versions of ISO 19162 and ESRI's dialect are read.
type element struct {
	keyword  string
	values   []string
	children []*element
}

var (
	projectedKeywords  = []string{"PROJCS", "PROJCRS", "PROJECTEDCRS"}
	geographicKeywords = []string{"GEOGCS", "GEOGCRS", "GEODCRS", "BASEGEOGCRS", "BASEGEODCRS", "GEOGRAPHICCRS", "GEODETICCRS"}
)

// parseText returns the horizontal system that a text defines, or nil if it defines none.
func parseText(text string) *element {
	const longest = 1 << 16
	if len(text) > longest || !strings.Contains(text, "[") {
		return nil
	}
	open := []*element{{}}
	var word strings.Builder
	inQuotes := false
	for _, c := range text {
		top := open[len(open)-1]
		switch {
		case c == '"':
			inQuotes = !inQuotes
		case inQuotes || !strings.ContainsRune("[],", c):
			word.WriteRune(c)
		case c == '[':
			child := &element{keyword: strings.ToUpper(strings.TrimSpace(word.String()))}
			top.children, open = append(top.children, child), append(open, child)
			word.Reset()
		default:
			top.values = append(top.values, strings.TrimSpace(word.String()))
			word.Reset()
			if c == ']' && len(open) > 1 {
				open = open[:len(open)-1]
			}
		}
	}
	if len(open) > 1 {
		return nil
	}
	return open[0].find(slices.Concat(projectedKeywords, geographicKeywords)...)
}

func (e *element) is(keywords ...string) bool { return slices.Contains(keywords, e.keyword) }

// child and find return nil if there is no such element, or if e is nil. find looks at any depth.
func (e *element) child(keywords ...string) *element {
	if e == nil {
		return nil
	}
	for _, child := range e.children {
		if child.is(keywords...) {
			return child
		}
	}
	return nil
}

func (e *element) find(keywords ...string) *element {
	if e == nil || e.is(keywords...) {
		return e
	}
	for _, child := range e.children {
		if found := child.find(keywords...); found != nil {
			return found
		}
	}
	return nil
}

// text and number return the zero value for what is missing.
func (e *element) text(i int) string {
	if e == nil || i >= len(e.values) {
		return ""
	}
	return e.values[i]
}

func (e *element) number(i int) float64 {
	x, err := strconv.ParseFloat(e.text(i), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0
	}
	return x
}

func (e *element) code() int {
	id := e.child("AUTHORITY", "ID")
	if authority := spelt(id.text(0)); authority != "epsg" && authority != "esri" {
		return 0
	}
	code, _ := strconv.Atoi(id.text(1))
	return max(code, 0)
}

// spelt keeps the letters and digits of a name, in small letters.
func spelt(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, name)
}

// unit returns the factor of an element's own unit, or of that of its first axis, or 0.
func (e *element) unit() float64 {
	keywords := []string{"UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"}
	return cmp.Or(e.child(keywords...), e.child("AXIS").child(keywords...)).number(1)
}

func (e *element) lengthUnit() float64 { return cmp.Or(e.unit(), 1) }

// methodNames gives the names that OGC, EPSG and ESRI have for each method.
var methodNames = map[method]string{
	webMercator:        "mercatorauxiliarysphere popularvisualisationpseudomercator",
	transverseMercator: "transversemercator gausskruger",
	lambertConic: `lambertconformalconic lambertconformalconic1sp lambertconformalconic2sp
		lambertconicconformal1sp lambertconicconformal2sp`,
	albersConic:            "albers albersconicequalarea albersequalarea",
	lambertAzimuthal:       "lambertazimuthalequalarea",
	stereographic:          "obliquestereographic doublestereographic",
	obliqueMercator:        "hotineobliquemercatorazimuthcenter hotineobliquemercatorvariantb",
	naturalObliqueMercator: "hotineobliquemercator hotineobliquemercatorazimuthnaturalorigin hotineobliquemercatorvarianta",
	krovak:                 "krovak krovaknorthorientated",
	cassini:                "cassini cassinisoldner",
}

// system returns false unless the datum, the method and every parameter are known.
func (e *element) system() (s system, known bool) {
	base := e.find(geographicKeywords...)
	s.datum, known = base.datum()
	angleUnit := cmp.Or(base.unit(), degree)
	// The first version gives the prime meridian in degrees, whatever its unit of angles.
	primeMeridian := base.child("PRIMEM").number(1) * cmp.Or(base.child("PRIMEM").unit(), degree)
	if base == e {
		s.method, s.unit, s.meridian = geographic, angleUnit, primeMeridian
		return s, known
	}
	name := spelt(e.find("PROJECTION", "METHOD").text(0))
	for candidate, names := range methodNames {
		if slices.Contains(strings.Fields(names), name) {
			s.method = candidate
		}
	}
	s.unit = e.lengthUnit()
	if s.method != webMercator {
		known = s.setParameters(cmp.Or(e.child("CONVERSION"), e), angleUnit) && known
	} else {
		known = !slices.ContainsFunc(e.children, func(p *element) bool { return p.is("PARAMETER") && p.number(1) != 0 })
		s.datum = worldDatum
	}
	s.meridian += primeMeridian
	runsBackwards := slices.ContainsFunc(e.children, func(axis *element) bool {
		return axis.is("AXIS") && (spelt(axis.text(1)) == "south" || spelt(axis.text(1)) == "west")
	})
	return s, known && s.method != "" && s.unit > 0 && !runsBackwards
}

func (e *element) datum() (d datum, known bool) {
	frame := e.find("DATUM", "ENSEMBLE", "GEODETICDATUM")
	figure := frame.find("SPHEROID", "ELLIPSOID")
	shape := ellipsoid{figure.number(1) * cmp.Or(figure.unit(), 1), figure.number(2)}
	d, known = datumNamed(frame.text(0), shape)
	shift := frame.child("TOWGS84")
	if known || shift == nil || shape.radius <= 0 || shape.inverseFlattening <= 1 {
		return d, known
	}
	d.ellipsoid = shape
	for i := range d.toWGS84 {
		d.toWGS84[i] = shift.number(i)
	}
	return d, true
}

// setParameters returns false if there is one that it does not know.
func (s *system) setParameters(conversion *element, angleUnit float64) bool {
	given := map[string]*element{}
	for _, parameter := range conversion.children {
		if parameter.is("PARAMETER") {
			given[spelt(parameter.text(0))] = parameter
		}
	}
	take := func(names string, unit, otherwise float64) float64 {
		for name := range strings.FieldsSeq(names) {
			if parameter := given[name]; parameter != nil {
				delete(given, name)
				return parameter.number(1) * cmp.Or(parameter.unit(), unit)
			}
		}
		return otherwise
	}
	s.latitude = take("latitudeoforigin latitudeofcenter latitudeofnaturalorigin latitudeoffalseorigin latitudeofprojectioncentre", angleUnit, 0)
	s.meridian = take(`centralmeridian longitudeofcenter longitudeofnaturalorigin longitudeoffalseorigin longitudeofprojectioncentre
		longitudeoforigin`, angleUnit, 0)
	s.scale = take("scalefactor scalefactoratnaturalorigin scalefactoroninitialline scalefactoratprojectioncentre scalefactoronpseudostandardparallel", 1, 1)
	s.falseOrigin.X = take("falseeasting eastingatfalseorigin eastingatprojectioncentre", s.unit, 0)
	s.falseOrigin.Y = take("falsenorthing northingatfalseorigin northingatprojectioncentre", s.unit, 0)
	s.azimuth = take("azimuth azimuthofinitialline azimuthatprojectioncentre colatitudeofconeaxis", angleUnit, 0)
	switch s.method {
	case lambertConic, albersConic:
		s.parallels[0] = take("standardparallel1 latitudeof1ststandardparallel", angleUnit, s.latitude)
		s.parallels[1] = take("standardparallel2 latitudeof2ndstandardparallel", angleUnit, s.parallels[0])
	case obliqueMercator, naturalObliqueMercator:
		s.gridAngle = take("rectifiedgridangle anglefromrectifiedtoskewgrid", angleUnit, s.azimuth)
	case krovak:
		s.parallels[0] = take("pseudostandardparallel1 latitudeofpseudostandardparallel", angleUnit, 0)
		// ESRI turns the axes of the original, which run south and west, by these three.
		isESRI := conversion.is("PROJCS") && conversion.child("AXIS") == nil && conversion.code() == 0
		if isESRI && given["xscale"] == nil || take("xscale", 1, -1) != -1 || take("yscale", 1, 1) != 1 || take("xyplanerotation", 1, 90) != 90 {
			return false
		}
	}
	return len(given) == 0
}

// areSpeltAlike says whether two names are of one system, by their codes or by the numbers in their texts, even if it is not known.
func areSpeltAlike(a, b string) bool {
	if Code(a) != 0 && Code(b) != 0 {
		return Code(a) == Code(b)
	}
	first, second := parseText(a), parseText(b)
	if first == nil || second == nil {
		return a == b
	}
	isNear := func(x, y float64) bool { return math.Abs(x-y) <= 1e-9*math.Abs(x) }
	method := func(e *element) string {
		const stem = 4 // The tools agree on how a method's name starts.
		name := spelt(e.find("PROJECTION", "METHOD").text(0))
		return name[:min(len(name), stem)]
	}
	return method(first) == method(second) && slices.EqualFunc(first.fingerprint(), second.fingerprint(), isNear)
}

// fingerprint returns the size of the ellipsoid, the unit and the parameters, in ascending order and without those that a tool may leave out.
func (e *element) fingerprint() []float64 {
	numbers := []float64{e.find("SPHEROID", "ELLIPSOID").number(1), e.lengthUnit()}
	for _, parameter := range cmp.Or(e.child("CONVERSION"), e).children {
		if x := parameter.number(1); parameter.is("PARAMETER") && x != 0 && x != 1 {
			numbers = append(numbers, x)
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}
