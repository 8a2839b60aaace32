package input

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector/internal/geo/layers"
)

func isGeoPackage(s *source) bool {
	return layers.IsDatabase(s.data) || len(s.zippedFiles(".gpkg")) > 0
}

func isShapefile(s *source) bool {
	return layers.IsShapefile(s.data) || len(s.zippedFiles(".shp")) > 0
}

// zippedFiles returns the files of a zip archive that have an extension, without the copies that macOS adds.
func (s *source) zippedFiles(extension string) (files []*zip.File) {
	if !isZip(s) {
		return nil
	}
	if s.archive == nil {
		s.archive, _ = zip.NewReader(bytes.NewReader(s.data), int64(len(s.data))) // The reader of workbooks reports any fault.
	}
	if s.archive == nil || findPart(s.archive, "xl/workbook.xml") != nil {
		return nil
	}
	for _, file := range s.archive.File {
		if name := path.Base(partName(file)); strings.EqualFold(path.Ext(name), extension) && !strings.HasPrefix(name, "._") {
			files = append(files, file)
		}
	}
	return files
}

// storedLayers lists the layers of a GeoPackage, of a shapefile, or of a zip archive that holds such files.
func (s *source) storedLayers() (found []layers.Layer, err error) {
	switch {
	case isZip(s):
		found, err = s.zippedLayers()
	case layers.IsShapefile(s.data) && strings.EqualFold(filepath.Ext(s.path), ".shx"):
		err = errors.New("it is the index of a shapefile; give the .shp file")
	case layers.IsShapefile(s.data):
		found = append(found, layers.Shapefile(stem(s.path), s.data, s.sideFile))
	case layers.IsDatabase(s.data):
		if log, err := os.Stat(s.path + logSuffix); err == nil && log.Size() > 0 {
			s.warnf("its last changes may still lie in %s, and those are not read; close the file in the program that has it open", log.Name())
		}
		found, err = layers.GeoPackage(s.data)
	default:
		err = errors.New("it is neither a GeoPackage nor a shapefile")
	}
	switch {
	case err != nil:
		return nil, s.errorf("%w", err)
	case found == nil:
		return nil, s.errorf("it holds no layer of points, lines or polygons")
	}
	return found, nil
}

// sideFile reads a file of the shapefile. It returns nil if there is none.
func (s *source) sideFile(extension string) ([]byte, error) {
	if extension == ".shp" {
		return s.data, nil
	}
	side := sidePath(s.path, extension)
	if side == "" {
		return nil, nil
	}
	return format.ReadFile(side)
}

// sidePath returns the file with an extension that lies beside a .shp file, or "" if there is none.
func sidePath(shapes, extension string) string {
	start := strings.TrimSuffix(shapes, ".gz")
	if !strings.EqualFold(filepath.Ext(start), ".shp") {
		return ""
	}
	start = strings.TrimSuffix(start, filepath.Ext(start))
	for _, side := range []string{start + extension, start + strings.ToUpper(extension)} {
		if _, err := os.Stat(side); !errors.Is(err, fs.ErrNotExist) {
			return side
		}
	}
	return ""
}

// withSideFiles adds the files that are read with each shapefile.
func withSideFiles(paths ...string) []string {
	for _, shapes := range slices.Clone(paths) {
		for _, extension := range layers.SideFiles() {
			if side := sidePath(shapes, extension); side != "" {
				paths = append(paths, side)
			}
		}
	}
	return paths
}

func (s *source) zippedLayers() (found []layers.Layer, err error) {
	const mostFiles = 1000
	shapefiles, packages := s.zippedFiles(".shp"), s.zippedFiles(".gpkg")
	if len(shapefiles)+len(packages) > mostFiles {
		return nil, format.TooMany("layers", mostFiles)
	}
	if s.archive == nil {
		return nil, errors.New("the zip archive is damaged or cut short")
	}
	// archive/zip unpacks no more of a file than the directory announces.
	room := uint64(format.MaxFileSize)
	unzip := func(file *zip.File, most uint64) ([]byte, error) {
		most = min(most, file.UncompressedSize64)
		if most > room {
			return nil, errUnpackedSize
		}
		room -= most
		return readZipped(file, most)
	}
	for _, file := range packages {
		data, err := unzip(file, file.UncompressedSize64)
		if err != nil {
			return nil, err
		}
		within, err := layers.GeoPackage(data)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", format.Quoted(file.Name), err)
		}
		found = append(found, within...)
	}
	for _, file := range shapefiles {
		header, err := unzip(file, layers.ShapefileHeader+1)
		if err != nil {
			return nil, err
		}
		start := strings.TrimSuffix(partName(file), path.Ext(file.Name))
		name := path.Base(start)
		if slices.ContainsFunc(shapefiles, func(other *zip.File) bool { return other != file && sameName(stem(partName(other)), name) }) {
			name = start
		}
		found = append(found, layers.Shapefile(name, header, func(extension string) ([]byte, error) {
			if side := findPart(s.archive, start+extension); side != nil {
				return unzip(side, side.UncompressedSize64)
			}
			return nil, nil
		}))
	}
	return found, nil
}

// readZipped returns the first bytes of a file. If those are all, it checks their checksum.
func readZipped(file *zip.File, size uint64) ([]byte, error) {
	const isEncrypted = 1
	if file.Flags&isEncrypted != 0 {
		return nil, errors.New("the zip archive has a password; unpack it first")
	}
	var data []byte
	stream, err := file.Open()
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(stream, int64(size)+1))
	}
	switch {
	case errors.Is(err, zip.ErrAlgorithm):
		return nil, errors.New("the zip archive is packed by a method that bp lacks; unpack it first")
	case err != nil:
		return nil, fmt.Errorf("%s in the zip archive is damaged: %w", format.Quoted(file.Name), err)
	}
	return data, nil
}

// logSuffix ends the name of the file in which SQLite keeps the latest changes to an open database.
const logSuffix = "-wal"
