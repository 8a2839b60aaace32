package input_test

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"github.com/branchprice/bp/sector/internal/input"
)

// withSectors gives a table of points back, with its rows in the sectors 1, 2 and so on.
func withSectors(t *testing.T, table string) string {
	t.Helper()
	data, err := input.Read(saved(t, table), options{}, func(string) {})
	if err != nil {
		t.Fatal(err)
	}
	if len(data.Instance.Resources) != 1 {
		t.Errorf("the resources are %v", data.Instance.Resources)
	}
	sectors := map[int]string{}
	for v, place := range data.Atlas.Places {
		sectors[place.Row] = strconv.Itoa(v + 1)
	}
	original, err := data.Spreadsheet()
	if err != nil {
		t.Fatal(err)
	}
	written, err := original.WithSectors(sectors)
	if err != nil {
		t.Fatal(err)
	}
	return string(written)
}

func TestATableComesBackAsItWasWritten(t *testing.T) {
	wide := func(text string) string {
		encoded, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		return encoded
	}
	for _, test := range [][2]string{
		{"id,x,y,kg\n007,0,0,1\n=b,1,0,2", "id,x,y,kg,sector\n007,0,0,1,1\n=b,1,0,2,2"},
		{"Bins\r\n\r\nid;x;y;kg\r\nK\xf6ln;0,5;0;1\r\n\r\nb; 1;0;2\r\n", "Bins\r\n\r\nid;x;y;kg;sector\r\nK\xf6ln;0,5;0;1;1\r\n\r\nb; 1;0;2;2\r\n"},
		{"\uFEFFid,x,y,kg,note\ra,0,0,1,\"two\rlines, \"\"so\"\"\"\rb,1,0,2\r", "\uFEFFid,x,y,kg,note,sector\ra,0,0,1,\"two\rlines, \"\"so\"\"\",1\rb,1,0,2,,2\r"},
		{wide("id\tx\ty\tkg\r\n𝒜\t0\t0\t1\r\nb\t1\t0\t2\r\n"), wide("id\tx\ty\tkg\tsector\r\n𝒜\t0\t0\t1\t1\r\nb\t1\t0\t2\t2\r\n")},
		{"id  x  y  kg\na   0  0  1\nb   1  0  2\n", "id  x  y  kg sector\na   0  0  1 1\nb   1  0  2 2\n"},
		{"id,x,y,kg\na,0,0,1\nb,1,0,2\nTotal,,,3\n", "id,x,y,kg,sector\na,0,0,1,1\nb,1,0,2,2\nTotal,,,3,\n"},
		{"id,Sector,x,y,kg\na,\"N, E\",0,0,1\nb,S,1,0,2\n", "id,Sector,x,y,kg,sector_before\na,1,0,0,1,\"N, E\"\nb,2,1,0,2,S\n"},
		{"id,x,y,kg,sector,sector_before\na,0,0,1,5,7\nb,1,0,2,6,8\n", "id,x,y,kg,sector,sector_before\na,0,0,1,1,5\nb,1,0,2,2,6\n"},
	} {
		if got := withSectors(t, test[0]); got != test[1] {
			t.Errorf("got %q, want %q", got, test[1])
		}
	}
}

func TestAWorkbookComesBackWithItsFormulasAndItsTable(t *testing.T) {
	const sheet = "Sheet1"
	file := excelize.NewFile()
	date, err := file.NewStyle(&excelize.Style{NumFmt: 14, Font: &excelize.Font{Bold: true}})
	_, sheetErr := file.NewSheet("Notes")
	err = cmp.Or(err, sheetErr,
		file.SetSheetRow(sheet, "A1", &[]any{"Bins"}),
		file.SetSheetRow(sheet, "A3", &[]any{"id", "x", "y", "kg", "emptied"}),
		file.SetSheetRow(sheet, "A4", &[]any{"007", 0, 0, 1, 45000}),
		file.SetSheetRow(sheet, "A5", &[]any{"b", 1, 0, 2, 45001}),
		file.SetCellStyle(sheet, "E4", "E5", date),
		file.AddTable(sheet, &excelize.Table{Range: "A3:E5"}),
		file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Area", Scope: sheet, RefersTo: "Sheet1!$A$1:$E$5"}),
		file.SetCellFormula("Notes", "A1", "SUM(Sheet1!D4:D5)"))
	packed, packErr := file.WriteToBuffer()
	if err := cmp.Or(err, packErr); err != nil {
		t.Fatal(err)
	}
	file, err = excelize.OpenReader(bytes.NewBufferString(withSectors(t, withSectors(t, packed.String()))))
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := file.GetRows(sheet)
	formula, _ := file.GetCellFormula("Notes", "A1")
	tables, _ := file.GetTables(sheet)
	id, _ := file.GetCellStyle(sheet, "F4")
	style, _ := file.GetStyle(id)
	part, _ := file.Pkg.Load("xl/tables/table1.xml")
	got := fmt.Sprintln(rows, formula, tables[0].Range, file.GetDefinedName()[0].RefersTo, style.Font.Bold, bytes.Count(part.([]byte), []byte("<tableColumn ")))
	want := "[[Bins] [] [id x y kg emptied sector sector_before] [007 0 0 1 03-15-23 1 1] [b 1 0 2 03-16-23 2 2]] " +
		"SUM(Sheet1!D4:D5) A3:G5 Sheet1!$A$1:$G$5 true 7\n"
	if got != want {
		t.Errorf("got %swant %s", got, want)
	}
}

func TestATableThatHasChangedIsNotGivenBack(t *testing.T) {
	path := saved(t, "id,x,y\na,0,0\nb,1,0\n")
	data, err := input.Read(path, options{}, func(string) {})
	if err := cmp.Or(err, os.WriteFile(path, []byte("id,x,y\nb,1,0\na,0,0\n"), 0o666)); err != nil {
		t.Fatal(err)
	}
	if _, err := data.Spreadsheet(); err == nil || !strings.Contains(err.Error(), "has changed") {
		t.Errorf("got %v", err)
	}
}
