package input

import (
	"archive/zip"
	"cmp"
	"fmt"
	"hash/crc32"
	"path"
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/format"
)

// checkParts refuses a part that was not unpacked whole, which excelize passes in silence.
func (b *workbook) checkParts(archive *zip.Reader) error {
	for _, file := range archive.File {
		data := b.part(partName(file))
		if data != nil && crc32.ChecksumIEEE(data) != file.CRC32 {
			return b.errorf("the part %s is damaged; copy or download the workbook again", format.Quoted(file.Name))
		}
	}
	return nil
}

func partName(file *zip.File) string { return strings.ReplaceAll(file.Name, `\`, "/") }

// part returns nil for one that the workbook lacks.
func (b *workbook) part(name string) []byte {
	stored, _ := b.file.Pkg.Load(name)
	data, _ := stored.([]byte)
	return data
}

// sheetPart returns the name of the part that holds a sheet.
func (b *workbook) sheetPart(name string) (part string) {
	id := ""
	for _, sheet := range b.file.WorkBook.Sheets.Sheet {
		if sheet.Name == name {
			id = sheet.ID
		}
	}
	// Without sound relations, excelize finds no sheet and says so.
	_ = walkXML(b.part("xl/_rels/workbook.xml.rels"), xmlVisitor{open: func(e element) error {
		if e.attribute("Id") == id {
			part = partAt("xl", e.attribute("Target"))
		}
		return nil
	}})
	return part
}

// partAt returns the name of the part that a relation in a folder points to.
func partAt(folder, target string) string {
	target = strings.ReplaceAll(target, `\`, "/")
	if path.IsAbs(target) {
		return target[1:]
	}
	return path.Join(folder, target)
}

// audit is what a sheet's XML tells, and excelize's stream of rows does not.
type audit struct {
	// ambiguous holds the stored numbers with three decimals, which as text might have grouped thousands.
	ambiguous map[string]bool
	// firstZero is the first cell whose formula gives 0, and hasResult says that some formula gives anything else.
	firstZero string
	hasResult bool
}

const saveAgain = "open the workbook in a spreadsheet program, recalculate it, and save it"

// auditSheet refuses faulty XML, where excelize would end the rows in silence, and formulas that were never calculated.
func (b *workbook) auditSheet(sheet string) (*audit, error) {
	a := &audit{ambiguous: map[string]bool{}}
	value, hasFormula := "", false
	fault := walkXML(b.part(b.sheetPart(sheet)), xmlVisitor{shut: func(e element, text []byte) (err error) {
		switch e.name {
		case "v":
			value = strings.TrimSpace(string(text))
		case "f":
			hasFormula = true
		case "c":
			err = a.note(e, value, hasFormula)
			value, hasFormula = "", false
		}
		return err
	}})
	if fault != nil {
		return nil, fault
	}
	// Libraries that write formulas store 0 for each, and ask the next program to calculate them.
	calculation := b.file.WorkBook.CalcPr
	isStale := calculation != nil && calculation.FullCalcOnLoad != nil && *calculation.FullCalcOnLoad
	if isStale && a.firstZero != "" && !a.hasResult {
		return nil, fmt.Errorf("the formulas, as in cell %s, were never calculated, and all hold 0; %s", a.firstZero, saveAgain)
	}
	return a, nil
}

func (a *audit) note(cell element, value string, hasFormula bool) error {
	kind := cell.attribute("t")
	switch {
	case !hasFormula:
	case value == "" && kind != "str":
		return fmt.Errorf("the formula in cell %s has no stored value; %s", format.Quoted(cell.attribute("r")), saveAgain)
	case value == "0":
		a.firstZero = cmp.Or(a.firstZero, format.Quoted(cell.attribute("r")))
	case value != "":
		a.hasResult = true
	}
	if kind != "" && kind != "n" || isDigits(value) {
		return nil
	}
	x, _ := strconv.ParseFloat(value, 64) // What is no number becomes 0, which has no decimals.
	shown := strconv.FormatFloat(x, 'g', 15, 64)
	_, fraction, _ := strings.Cut(shown, ".")
	if len(fraction) == 3 {
		a.ambiguous[shown] = true
	}
	return nil
}
