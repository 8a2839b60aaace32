package input

import (
	"regexp"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// fileFormat is one kind of file.
type fileFormat struct {
	name, title string
	// binary formats are recognised and read before any decoding of text.
	binary  bool
	matches func(*source) bool
	read    func(*source) (*draft, error)
}

const native = "json"

// formats are in the order in which they are tried.
func formats() []fileFormat {
	return []fileFormat{
		{"gpkg", "a GeoPackage", true, isGeoPackage, readStoredLayer},
		{"shp", "a shapefile", true, isShapefile, readStoredLayer},
		{"xlsx", "a workbook", true, isZip, readWorkbook},
		{"pbf", "OpenStreetMap PBF", true, isPBF, readPBF},
		{"overpass", "Overpass JSON", false, isOverpass, readOverpass},
		{"geojson", "GeoJSON", false, isGeoJSON, readGeoJSON},
		{native, "", false, isJSON, readNative},
		{"osm", "OpenStreetMap XML", false, hasRoot("osm"), readOSM},
		{"graphml", "GraphML", false, hasRoot("graphml"), readGraphML},
		{"danish", "a Danish network", false, isDanish, readDanish},
		{"valencia", "a Valencia network", false, isValencia, readValencia},
		{"nearp", "a NEARP network", false, isNEARP, readNEARP},
		{"solomon", "a Solomon problem", false, isSolomon, readSolomon},
		{"tsplib", "TSPLIB", false, isTSPLIB, readTSPLIB},
		{"pmed", "OR-Library pmed", false, isPmed, readPmed},
		{"pmedcap", "OR-Library pmedcap", false, isPmedcap, readPmedcap},
		{"sjc", "São José dos Campos", false, isSJC, readSJC},
		{"csv", "a table", false, isCSV, readCSV},
	}
}

// Formats lists the values of Options.Format.
func Formats() []string {
	names := []string{"tsv", "cvrplib"}
	for _, f := range formats() {
		names = append(names, f.name)
	}
	slices.Sort(names)
	return names
}

func (s *source) chooseFormat() (fileFormat, error) {
	wanted := s.Format
	if other, ok := map[string]string{"tsv": "csv", "cvrplib": "tsplib"}[wanted]; ok {
		wanted = other
	}
	if wanted == "osm" && isPBF(s) {
		wanted = "pbf"
	}
	for _, f := range formats() {
		if wanted != "" && wanted != f.name {
			continue
		}
		if !f.binary {
			if err := s.decode(); err != nil {
				return f, err
			}
		}
		if wanted != "" || f.matches(s) {
			return f, nil
		}
	}
	if wanted != "" {
		return fileFormat{}, suggest.Unknown("format", wanted, Formats())
	}
	return fileFormat{}, s.errorf("cannot tell the format of a file that starts with %s; --format names it, as one of %s",
		format.Quoted(s.lines().first()), listed(Formats(), len(Formats())))
}

// commentedObject starts with the comments that JSON does not allow, so that the JSON reader can name them.
var commentedObject = regexp.MustCompile(`^(?:(?://.*\n|#.*\n|/\*(?s:.*?)\*/)\s*)+\{\s*["/#]`)

func isJSON(s *source) bool {
	head := s.head()
	return strings.HasPrefix(head, "{") || strings.HasPrefix(head, "[") || commentedObject.MatchString(head)
}

func readNative(s *source) (*draft, error) {
	in, stored, err := instancefile.ParseWithAtlas(format.Reader{Warn: s.warn}, Name(s.path), s.data)
	if err != nil {
		return nil, err
	}
	d := &draft{Instance: *in}
	if stored != nil {
		d.restore(stored)
	}
	return d, nil
}
