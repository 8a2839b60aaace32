package input

func readGeoJSON(s *source) (*draft, error) {
	l := newStreetLayer(s)
	l.keepsNumbers = true // Stored results name the vertices of such layers by their numbers.
	if err := l.readGeoJSON(); err != nil {
		return nil, err
	}
	return l.draft()
}

func (s *source) geoJSONTable(want purpose) (*table, error) {
	l := &layer{src: s}
	if err := l.readGeoJSON(); err != nil {
		return nil, err
	}
	return l.table(want)
}
