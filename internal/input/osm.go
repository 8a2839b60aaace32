package input

// osmReader reads the XML of OpenStreetMap.
type osmReader struct {
	*extract
	src *source
	// These belong to the current way.
	refs []int64
	tags []property
}

func readOSM(s *source) (*draft, error) {
	o := &osmReader{extract: newExtract(s), src: s}
	if err := s.walk("osm", xmlVisitor{open: o.open, shut: o.shut}); err != nil {
		return nil, err
	}
	return o.draft(s)
}

func (o *osmReader) open(e element) error {
	switch {
	case e.depth == 2:
		o.refs, o.tags = o.refs[:0], o.tags[:0]
		if err := o.checkVersion(osmObject{e.name, e.attribute("id"), e.attribute("version")}); err != nil {
			return err
		}
		if e.is("node") && !isDeleted(e) {
			_, err := o.addElement(e, "id")
			return err
		}
	case e.is("nd") && e.attribute("ref") != "": // Overpass leaves it out in relations.
		if len(o.refs) == maxPoints {
			return errTooManyPoints
		}
		ref, err := o.addElement(e, "ref")
		o.refs = append(o.refs, ref)
		return err
	case e.is("tag"):
		o.tags = append(o.tags, property{e.attribute("k"), e.attribute("v")})
	}
	return nil
}

func (o *osmReader) shut(e element, text []byte) error {
	switch {
	case e.is("way") && e.depth == 2 && !isDeleted(e):
		return o.addWay(o.refs, o.tags)
	case e.is("remark"): // as when a query has timed out
		o.src.warnOfRemark(string(text))
	}
	return nil
}

// isDeleted knows the marks of the editor JOSM and of the API.
func isDeleted(e element) bool {
	return e.attribute("action") == "delete" || e.attribute("visible") == "false"
}

// addElement reads a node, or a way's reference to one, which may bring the position along.
func (o *osmReader) addElement(e element, idAttribute string) (int64, error) {
	id, err := parseNodeID(e.attribute(idAttribute))
	if err != nil {
		return 0, err
	}
	return id, o.addNodeAt(id, e.attribute("lon"), e.attribute("lat"))
}
