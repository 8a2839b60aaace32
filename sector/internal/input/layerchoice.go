package input

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector/internal/geo/layers"
)

// The flags that choose a layer.
const (
	layerFlag        = "layer"
	demandsLayerFlag = "demands-layer"
)

// readStoredLayer reads an instance from a GeoPackage or a shapefile. Of several layers, that of the streets is the obvious one.
func readStoredLayer(s *source) (*draft, error) {
	found, err := s.storedLayers()
	if err != nil {
		return nil, err
	}
	chosen, err := s.chooseLayer(found, layerFlag, s.Layer, found, []layers.Kind{layers.Lines}, []layers.Kind{layers.Points, layers.Polygons})
	if err != nil {
		return nil, err
	}
	s.instanceLayer = tableName{s.path, chosen.Name}
	l := newStreetLayer(s)
	if err := l.load(chosen); err != nil {
		return nil, err
	}
	return l.draft()
}

// storedTable reads a table beside the instance from a GeoPackage or a shapefile.
func (s *source) storedTable(want purpose) (*table, error) {
	found, err := s.storedLayers()
	if err != nil {
		return nil, err
	}
	others := slices.DeleteFunc(slices.Clone(found), func(l layers.Layer) bool {
		return len(found) > 1 && l.Name == s.instanceLayer.sheet && format.SameFile(s.path, s.instanceLayer.path)
	})
	if !want.isDemands {
		return s.firstFittingLayer(found, want)
	}
	chosen, err := s.chooseLayer(found, demandsLayerFlag, s.DemandsLayer, others, []layers.Kind{layers.Points, layers.Polygons})
	if err != nil {
		return nil, err
	}
	return s.tableOfLayer(chosen, want)
}

func (s *source) tableOfLayer(stored layers.Layer, want purpose) (*table, error) {
	l := &layer{src: s}
	if err := l.load(stored); err != nil {
		return nil, err
	}
	return l.table(want)
}

// chooseLayer returns the layer that a flag names. Without a name, there must be just one candidate of the first group of kinds that has any.
func (s *source) chooseLayer(found []layers.Layer, flag, name string, candidates []layers.Layer, groups ...[]layers.Kind) (layers.Layer, error) {
	s.heeded[flag] = true
	if name != "" {
		at := slices.IndexFunc(found, func(l layers.Layer) bool { return l.Name == name })
		if at < 0 {
			at = slices.IndexFunc(found, func(l layers.Layer) bool { return sameName(l.Name, name) || sameName(l.Name+".shp", name) })
		}
		if at < 0 {
			return layers.Layer{}, s.errorf("--%s: it has no layer %s, but %s", flag, format.Quoted(name), describeLayers(found))
		}
		return found[at], nil
	}
	for _, kinds := range groups {
		ofKind := slices.DeleteFunc(slices.Clone(candidates), func(l layers.Layer) bool { return !slices.Contains(kinds, l.Kind) })
		if len(ofKind) > 0 {
			candidates = ofKind
			break
		}
	}
	if len(candidates) != 1 {
		return layers.Layer{}, s.errorf("it has %d layers: %s; choose one with --%s NAME", len(found), describeLayers(found), flag)
	}
	if len(found) > 1 {
		s.assume("the layer %s, of %s (--%s picks another)", format.Quoted(candidates[0].Name), describeLayers(found), flag)
	}
	return candidates[0], nil
}

func describeLayers(found []layers.Layer) string {
	const most = 50
	var names []string
	for _, l := range found {
		names = append(names, fmt.Sprintf("%s (%s)", format.Quoted(l.Name), l.Kind))
	}
	return listed(names, most)
}

// firstFittingLayer serves the tables that have no flag for their layer. It tries the layers of points first.
func (s *source) firstFittingLayer(found []layers.Layer, want purpose) (t *table, firstErr error) {
	order := []layers.Kind{layers.Points, layers.Polygons, layers.Lines, layers.Table, layers.Empty}
	sorted := slices.Clone(found)
	slices.SortStableFunc(sorted, func(a, b layers.Layer) int { return slices.Index(order, a.Kind) - slices.Index(order, b.Kind) })
	warn := s.warn
	defer func() { s.warn = warn }()
	for _, stored := range sorted {
		var warnings []string
		s.warn = func(message string) { warnings = append(warnings, message) }
		t, err := s.tableOfLayer(stored, want)
		if err != nil {
			firstErr = cmp.Or(firstErr, err)
			continue
		}
		if len(found) > 1 {
			s.warnf("read only this layer, of %s; to read another, export it to a file of its own", describeLayers(found))
		}
		for _, message := range warnings {
			warn(message)
		}
		return t, nil
	}
	return nil, firstErr
}

// load reads the features of a stored layer.
func (l *layer) load(stored layers.Layer) error {
	s := l.src
	s.isStored, s.layerName = true, stored.Name
	contents, err := stored.Open(func(message string) { s.warnf("%s", message) })
	if err != nil {
		return s.errorf("%w", err)
	}
	if len(contents.Features) == 0 {
		return s.errorf("it has no features")
	}
	l.crs, l.key, s.ownColumns = contents.System, contents.Key, contents.Columns
	for _, f := range contents.Features {
		properties := make([]property, 0, len(f.Values))
		for _, value := range f.Values {
			text := trimCell(strings.ReplaceAll(value.Text, typed, ""))
			if value.IsNumber {
				text = typed + text
			}
			if text != "" {
				properties = append(properties, property{contents.Columns[value.Column], text})
			}
		}
		if err := l.add(feature{line: f.Number, properties: properties, Geometry: f.Geometry}); err != nil {
			return err
		}
	}
	l.settleSystem(true)
	return nil
}
