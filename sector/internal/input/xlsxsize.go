package input

import (
	"archive/zip"
	"bufio"
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
)

// openArchive refuses, by its directory alone, a zip archive that is no workbook or is too large.
func (s *source) openArchive() (*zip.Reader, error) {
	archive, err := zip.NewReader(bytes.NewReader(s.data), int64(len(s.data)))
	if err != nil {
		return nil, s.errorf("it is no workbook or zipped layer, or one that is damaged or cut short: %w", err)
	}
	switch {
	case findPart(archive, "content.xml") != nil || findPart(archive, "xl/workbook.bin") != nil:
		return nil, s.errorf("it is an .ods or .xlsb workbook; save it as .xlsx or CSV")
	case findPart(archive, "xl/workbook.xml") == nil:
		return nil, s.errorf("it is a zip archive, but no .xlsx workbook, and holds no shapefile or GeoPackage; unpack it first")
	}
	// archive/zip unpacks no more of a part than the directory announces.
	room := uint64(format.MaxFileSize)
	for _, file := range archive.File {
		if file.UncompressedSize64 > room {
			return nil, s.errorf("%w", errUnpackedSize)
		}
		room -= file.UncompressedSize64
	}
	return archive, nil
}

func findPart(archive *zip.Reader, name string) *zip.File {
	for _, file := range archive.File {
		if strings.EqualFold(partName(file), name) {
			return file
		}
	}
	return nil
}

// checkLargeSheet refuses a sheet with too many rows before excelize unpacks all of it, which takes long and much memory.
// The limit depends on the header, so that is read from a preview. Any other fault is left to the reading proper.
func (s *source) checkLargeSheet(archive *zip.Reader, want purpose) error {
	const large = 8 << 20
	if !slices.ContainsFunc(archive.File, func(file *zip.File) bool { return file.UncompressedSize64 > large }) {
		return nil
	}
	t, part := s.previewTable(archive, want)
	if part == nil {
		return nil
	}
	rows := -t.line
	for range filledRows(part) {
		rows++
		if err := t.checkRows(rows, want); err != nil {
			return s.errorf("sheet %s: %w", format.Quoted(t.sheet), err)
		}
	}
	return nil
}

// previewTable returns the header of the table and the part that holds it, or nil if the preview does not show them.
func (s *source) previewTable(archive *zip.Reader, want purpose) (*table, *zip.File) {
	packed, err := preview(archive)
	if err != nil {
		return nil, nil
	}
	book, err := s.openWorkbook(packed)
	if err != nil {
		return nil, nil
	}
	book.isPreview = true
	t, err := s.findHeader(book.grids(), want)
	if err != nil {
		return nil, nil
	}
	return t, findPart(archive, book.sheetPart(t.sheet))
}

// preview returns a workbook with only the start of each part.
func preview(archive *zip.Reader) ([]byte, error) {
	const kept = 1 << 20
	var packed bytes.Buffer
	writer := zip.NewWriter(&packed)
	for _, file := range archive.File {
		content, err := file.Open()
		if err != nil {
			return nil, err
		}
		start, err := io.ReadAll(io.LimitReader(content, kept))
		if err != nil {
			return nil, err
		}
		lastText := bytes.LastIndex(start, []byte("</si>"))
		if len(start) == kept && lastText >= 0 {
			start = append(start[:lastText], "</si></sst>"...)
		}
		part, err := writer.CreateHeader(&zip.FileHeader{Name: file.Name, Method: zip.Store})
		if err != nil {
			return nil, err
		}
		if _, err := part.Write(start); err != nil {
			return nil, err
		}
	}
	err := writer.Close()
	return packed.Bytes(), err
}

// filledRows yields once for each row of a sheet that holds a value. It ends early at a fault.
func filledRows(part *zip.File) func(yield func() bool) {
	return func(yield func() bool) {
		content, err := part.Open()
		if err != nil {
			return
		}
		rows := bufio.NewScanner(content)
		rows.Buffer(make([]byte, 1<<20), 16<<20)
		rows.Split(func(data []byte, _ bool) (int, []byte, error) {
			end := bytes.Index(data, []byte("row>"))
			if end < 0 {
				return 0, nil, nil
			}
			return end + len("row>"), data[:end], nil
		})
		for rows.Scan() {
			isFilled := bytes.Contains(rows.Bytes(), []byte("v>")) || bytes.Contains(rows.Bytes(), []byte("is>"))
			if isFilled && !yield() {
				return
			}
		}
	}
}
