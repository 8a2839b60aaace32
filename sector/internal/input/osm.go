package input

import (
	"strings"

	"github.com/branchprice/bp/sector/internal/instancefile"
)

// osmReader reads the XML of OpenStreetMap.
type osmReader struct {
	*extract
	src *source
	// These belong to the current way.
	refs      []int64
	tags      []property
	isDeleted bool
}

func readOSM(s *source) (*draft, error) {
	if hasTooManyWayEnds(s) {
		return nil, s.errorf("%w", errTooManyJunctions)
	}
	o := &osmReader{extract: newExtract(s), src: s}
	if err := s.walk("osm", xmlVisitor{open: o.open, shut: o.shut}); err != nil {
		return nil, err
	}
	return o.draft(s)
}

// hasTooManyWayEnds looks at the ways of a large file first, so that it is not refused only after all its nodes are read.
func hasTooManyWayEnds(s *source) bool {
	const wayStart = "<way "
	if 2*strings.Count(s.text(), wayStart) <= instancefile.MaxVertices || strings.Count(s.text(), "<node ") <= instancefile.MaxVertices {
		return false
	}
	o := &osmReader{extract: newExtract(s), src: s}
	// The walk starts within the root. Any fault is left to the one that follows it.
	_ = walkXML(s.data[strings.Index(s.text(), wayStart):], xmlVisitor{open: func(e element) error {
		e.depth++
		return o.open(e)
	}, shut: func(e element, _ []byte) error {
		if !e.is("way") || o.isDeleted {
			return nil
		}
		if len(o.ends) > instancefile.MaxVertices {
			return errTooManyJunctions
		}
		return o.addWay(o.last.id, o.refs, o.tags)
	}})
	return len(o.ends) > instancefile.MaxVertices
}

// osmAttributes are those of an element that are heeded.
type osmAttributes struct {
	id, version, ref, lon, lat, k, v string
	// isDeleted knows the marks of the editor JOSM and of the API.
	isDeleted bool
}

func osmAttributesOf(e element) (a osmAttributes) {
	for _, attribute := range e.attributes {
		switch key, value := attribute.key, attribute.value; {
		case isKey(key, "id"):
			a.id = strings.TrimSpace(value)
		case isKey(key, "lon"):
			a.lon = strings.TrimSpace(value)
		case isKey(key, "lat"):
			a.lat = strings.TrimSpace(value)
		case isKey(key, "ref"):
			a.ref = strings.TrimSpace(value)
		case isKey(key, "k"):
			a.k = value
		case isKey(key, "v"):
			a.v = value
		case isKey(key, "version"):
			a.version = value
		case isKey(key, "action") && value == "delete", isKey(key, "visible") && value == "false":
			a.isDeleted = true
		}
	}
	return a
}

func (o *osmReader) open(e element) error {
	switch a := osmAttributesOf(e); {
	case e.depth == 2:
		o.refs, o.tags, o.isDeleted = o.refs[:0], o.tags[:0], a.isDeleted
		if err := o.checkVersion(osmObject{e.name, a.id, a.version}); err != nil {
			return err
		}
		if e.is("node") && !a.isDeleted {
			_, err := o.addElement(a.id, a.lon, a.lat)
			return err
		}
	case e.is("nd") && a.ref != "": // Overpass leaves it out in relations.
		if len(o.refs) == maxPoints {
			return errTooManyPoints
		}
		ref, err := o.addElement(a.ref, a.lon, a.lat)
		o.refs = append(o.refs, ref)
		return err
	case e.is("tag"):
		o.tags = append(o.tags, property{a.k, a.v})
	}
	return nil
}

func (o *osmReader) shut(e element, text []byte) error {
	switch {
	case e.is("way") && e.depth == 2 && !o.isDeleted:
		return o.addWay(o.last.id, o.refs, o.tags)
	case e.is("remark"): // as when a query has timed out
		o.src.warnOfRemark(string(text))
	}
	return nil
}

// addElement reads a node, or a way's reference to one, which may bring the position along.
func (o *osmReader) addElement(idText, lon, lat string) (int64, error) {
	id, err := parseNodeID(idText)
	if err != nil {
		return 0, err
	}
	return id, o.addNodeAt(id, lon, lat)
}
