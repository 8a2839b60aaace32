package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
)

// isOverpass knows the JSON of Overpass and of OpenStreetMap's API by its list of elements.
func isOverpass(s *source) bool {
	return firstKeyOf(s, slices.Concat([]string{"elements"}, geoJSONKeys, nativeKeys)) == "elements"
}

// overpassReader reads that JSON.
type overpassReader struct {
	format.JSON
	*extract
}

// overpassElement is a node, a way or a relation.
type overpassElement struct {
	kind, id, version, lon, lat string
	nodes                       []int64
	// geometry holds the longitude and latitude of each of a way's nodes, if the query has asked for them.
	geometry [][2]string
	tags     []property
}

func readOverpass(s *source) (*draft, error) {
	o := overpassReader{format.NewJSON(Name(s.path), s.data), newExtract(s)}
	err := o.Object(func(key string) error {
		switch key {
		case "elements":
			return o.List(o.element)
		case "remark":
			remark, err := o.Text()
			s.warnOfRemark(remark)
			return err
		}
		return o.Skip()
	})
	if err != nil {
		return nil, err
	}
	if o.Peek() != 0 {
		return nil, o.Errorf(o.Offset(), "more follows the end of the document; merge extracts with osmium merge")
	}
	return o.draft(s)
}

func (o overpassReader) element() error {
	var e overpassElement
	offset := o.Offset()
	if err := o.Object(func(key string) error { return o.member(&e, key) }); err != nil {
		return err
	}
	if err := o.add(&e); err != nil {
		return o.Errorf(offset, "%w", err)
	}
	return nil
}

func (o overpassReader) member(e *overpassElement, key string) (err error) {
	switch key {
	case "type":
		e.kind, err = o.Text()
		e.kind = strings.ToLower(strings.TrimSpace(e.kind))
	case "id":
		e.id, err = o.Text()
	case "version":
		e.version, err = o.Text()
	case "lon":
		e.lon, err = o.Text()
	case "lat":
		e.lat, err = o.Text()
	case "nodes":
		err = o.List(func() error { return o.reference(e) })
	case "geometry":
		err = o.List(func() error { return o.position(e) })
	case "tags":
		err = o.Members(func(key string) error {
			value, err := o.Text()
			e.tags = append(e.tags, property{key, value})
			return err
		})
	default:
		err = o.Skip()
	}
	return err
}

func (o overpassReader) reference(e *overpassElement) error {
	offset := o.Offset()
	word, err := o.Text()
	if err != nil {
		return err
	}
	id, err := parseNodeID(word)
	if len(e.nodes) == maxPoints {
		err = errTooManyPoints
	}
	if err != nil {
		return o.Errorf(offset, "%w", err)
	}
	e.nodes = append(e.nodes, id)
	return nil
}

// position reads a point of a way's geometry, which is null outside the box that the query has given.
func (o overpassReader) position(e *overpassElement) error {
	var point overpassElement
	err := o.Object(func(key string) error { return o.member(&point, key) })
	e.geometry = append(e.geometry, [2]string{point.lon, point.lat})
	return err
}

func (o overpassReader) add(e *overpassElement) error {
	if err := o.checkVersion(osmObject{e.kind, e.id, e.version}); err != nil {
		return err
	}
	switch {
	case e.kind == "node":
		id, err := parseNodeID(e.id)
		if err != nil {
			return err
		}
		return o.addNodeAt(id, e.lon, e.lat)
	case e.kind != "way" && (e.lon != "" || e.nodes != nil):
		return fmt.Errorf("expected the type node or way, found %s", format.Quoted(e.kind))
	case e.kind != "way" || !isHighway(e.tags):
		return nil
	case e.nodes == nil:
		return fmt.Errorf("way %.20s lacks the ids of its nodes; in Overpass, export it by out body geom", e.id)
	}
	for i, at := range e.geometry[:min(len(e.geometry), len(e.nodes))] {
		if err := o.addNodeAt(e.nodes[i], at[0], at[1]); err != nil {
			return err
		}
	}
	return o.addWay(e.id, e.nodes, e.tags)
}
