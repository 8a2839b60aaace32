// Package input reads an instance from the files that people have: benchmark sets, tables and street maps.
//
// A reader turns one format into a draft. What all formats share follows in draft.go.
package input

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Options say how to read. Each is the flag of the same name, and its zero value is the default.
type Options struct {
	Format string
	// Units is empty, atlas.Junctions or atlas.Streets.
	Units atlas.Units
	// Problem counts from 1.
	Problem int
	Sheet   string
	// Layer is that of the instance, and DemandsLayer that of the demands.
	Layer, DemandsLayer string
	// CRS names the coordinate system of the files that name none.
	CRS string
	// Demands and Coordinates are the paths of tables.
	Demands, Coordinates string
	Resources            []string
	// Centers and Candidates are the paths of tables or lists of places. Weight names a column.
	Centers, Candidates, Weight string
	// Columns maps a role, one of ColumnRoles, to a heading.
	Columns   map[string]string
	Decimal   DecimalMark
	Metric    sector.Metric
	Roads     Roads
	KeepParts bool
	JoinParts bool
	// LargestPart allows a map to lose any share of its streets.
	LargestPart bool
	// ForResult allows that too, without a flag. The result to be checked may come from a release that did not ask first.
	ForResult bool
	// Snap is nil for the default, which depends on the map.
	Snap *float64
}

// Data is an instance, with all else that its files told.
type Data struct {
	// Instance is valid, except that it may lack the number of sectors or capacities.
	Instance *sector.Instance
	// Kind names the format for people. It is empty for bp-instance/1.
	Kind string
	// Assumed lists what the reader decided where the files are silent.
	Assumed []string
	// Atlas holds the names, shapes and columns that the files gave.
	Atlas atlas.Atlas
	// SectorsFrom names what the number of sectors was taken from, where a format has no place for it.
	SectorsFrom string
	// SectorsFollowDemand says that the format leaves the number of sectors to LeastSectors.
	SectorsFollowDemand bool

	// draft and reading serve to read further tables about the same vertices.
	draft   *draft
	reading *reading
}

// reading is one call of Read.
type reading struct {
	Options
	warn    func(string)
	assumed []string
	// heeded holds the flags that some reader has looked at.
	heeded map[string]bool
	// headings holds the columns and properties that --resources could have named.
	headings []string
	// held has the contents of the files that were read before, by their paths. A pipe cannot be read twice.
	held map[string][]byte
	// instanceLayer is the layer that the instance was read from, if any.
	instanceLayer tableName
	// nameRanks remembers nameRank, for the keys of a file repeat in every line.
	nameRanks map[string]int
	layouts   map[tableName]tableLayout
}

func (r *reading) assume(format string, args ...any) {
	r.assumed = append(r.assumed, fmt.Sprintf(format, args...))
}

// Read reads the instance at a path. What is dropped or in doubt is told to warn, with the file's name.
func Read(path string, options Options, warn func(message string)) (*Data, error) {
	if count := countOf(Stdin, path, options.Demands, options.Coordinates, options.Centers, options.Candidates); count > 1 {
		return nil, errors.New("only one file can come from standard input")
	}
	if options.KeepParts && options.LargestPart {
		return nil, errors.New("--keep-parts keeps all of a map, and --largest-part only its largest part; give one of them")
	}
	if options.JoinParts && (options.KeepParts || options.LargestPart) {
		return nil, errors.New("--join-parts joins the parts of a layer, which --keep-parts leaves apart and --largest-part drops; give one of them")
	}
	r := &reading{Options: options, warn: warn, heeded: map[string]bool{}}
	src, err := r.open(path)
	if err != nil {
		return nil, err
	}
	data, err := src.instance()
	if err != nil {
		return nil, err
	}
	return data, data.markCenters()
}

func countOf(wanted string, words ...string) (count int) {
	for _, word := range words {
		if word == wanted {
			count++
		}
	}
	return count
}

func (s *source) instance() (*Data, error) {
	kind, err := s.chooseFormat()
	if err != nil {
		return nil, err
	}
	d, err := kind.read(s)
	if err != nil {
		return nil, err
	}
	d.isNative, d.isStored = kind.name == native, s.isStored
	if err := d.finish(s); err != nil {
		return nil, err
	}
	if kind.name != native && s.path != Stdin {
		d.Name = cmp.Or(d.Name, stem(s.path))
	}
	s.warnOfIdleFlags()
	d.streets, d.stretches = nil, nil // Their records would keep the whole file in memory.
	return &Data{
		Instance: &d.Instance, Kind: kind.title, Assumed: s.assumed,
		Atlas: d.atlas, SectorsFrom: d.sectorsFrom, SectorsFollowDemand: d.sectorsFollowDemand,
		draft: d, reading: s.reading,
	}, nil
}

func (s *source) warnOfIdleFlags() {
	for _, flag := range []struct {
		name  string
		given bool
	}{
		{"problem", s.Problem > 0}, {"sheet", s.Sheet != ""}, {"columns", s.Columns != nil},
		{"decimal", s.Decimal != ""}, {"roads", s.Roads != ""}, {"keep-parts", s.KeepParts},
		{"largest-part", s.LargestPart}, {"snap", s.Snap != nil}, {"join-parts", s.JoinParts},
		{layerFlag, s.Layer != ""}, {demandsLayerFlag, s.DemandsLayer != ""}, {"crs", s.CRS != ""},
	} {
		if flag.given && !s.heeded[flag.name] {
			s.warnf("--%s has no effect on this kind of file", flag.name)
		}
	}
}

// stem returns a file's name without its folder and extensions.
func stem(path string) string {
	name := filepath.Base(path)
	for _, wrapping := range []string{".gz", ".bz2", ".pbf"} {
		name = strings.TrimSuffix(name, wrapping)
	}
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// Name returns a path as a message shows it.
func Name(path string) string {
	if path == Stdin {
		return "standard input"
	}
	return path
}

// Files returns every file that Read may open.
func Files(path string, options Options) []string {
	return withSideFiles(path, options.Demands, cmp.Or(options.Coordinates, danishCoordinates(path)), options.Centers, options.Candidates)
}
