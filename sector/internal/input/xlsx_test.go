package input_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector/internal/input"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// workbookOf packs one sheet of rows. The style 1 has the given number format, which is a built-in number or a code.
func workbookOf(rows string, numberFormat any) string {
	const (
		main      = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
		relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	)
	id, custom := numberFormat, ""
	if code, isCode := numberFormat.(string); isCode {
		id = 164
		custom = fmt.Sprintf(`<numFmts><numFmt numFmtId="164" formatCode='%s'/></numFmts>`, code)
	}
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, part := range [][2]string{
		{"_rels/.rels", `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` +
			`<Relationship Id="r" Type="` + relations + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`},
		{"xl/_rels/workbook.xml.rels", `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` +
			`<Relationship Id="r" Type="` + relations + `/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`},
		{"xl/workbook.xml", `<workbook ` + main + ` xmlns:r="` + relations + `">` +
			`<sheets><sheet name="Bins" sheetId="1" r:id="r"/></sheets><calcPr fullCalcOnLoad="1"/></workbook>`},
		{"xl/styles.xml", fmt.Sprintf(`<styleSheet %s>%s<cellXfs><xf numFmtId="0"/><xf numFmtId="%v"/></cellXfs></styleSheet>`, main, custom, id)},
		{"xl/worksheets/sheet1.xml", `<worksheet ` + main + `><sheetData>` + rows + `</sheetData></worksheet>`},
	} {
		must(must(archive.Create(part[0])).Write([]byte(part[1])))
	}
	return must(&packed, archive.Close()).String()
}

func textCell(text string) string { return `<c t="inlineStr"><is><t>` + text + `</t></is></c>` }

// sheetOf has a point for each of the cells, which stand under the heading.
func sheetOf(heading string, cells ...string) string {
	rows := "<row>" + textCell("x") + textCell("y") + textCell(heading) + "</row>"
	for i, cell := range cells {
		rows += fmt.Sprintf("<row><c><v>%d</v></c><c><v>0</v></c>%s</row>", i, cell)
	}
	return rows
}

func TestNumberFormatsOfAWorkbook(t *testing.T) {
	check := func(heading, value string, numberFormat any, want, wantSaid string) {
		t.Helper()
		got, said := read(t, saved(t, workbookOf(sheetOf(heading, `<c s="1"><v>`+value+`</v></c>`), numberFormat)), options{})
		wantIn(t, got, want)
		wantIn(t, said, wantSaid)
	}
	for _, dateOrTime := range []any{14, 18, 20, 22, 27, 31, 32, 45, 46, 57, 71, "dd.mm.yyyy", "mmm", `[$-F400]h:mm:ss\ AM/PM`, "mm:ss.0"} {
		check("emptied", "45000.25", dateOrTime, "K=0 euclidean", `dates or times, not demands: "emptied"`)
	}
	for _, number := range []any{0, 1, 3, 9, 11, 44, 49, "General", `0.0 "days"`, `#,##0\ \m`, "[Red]0", "0.00E+00"} {
		check("glass", "1234.56789012345", number, ":1234.56789012345 ", "")
	}
	for _, duration := range []any{20, 46, "[mm]:ss", "[hh]:mm"} {
		check("workload", "0.013888888888888888", duration, ":20 ", "read as minutes")
	}
	check("glass", "0.30000000000000004", 0, ":0.3 ", "")
}

func TestAStoredNumberHasADecimalPoint(t *testing.T) {
	sheet := sheetOf("kg", "<c><v>1.125</v></c>", textCell("2.500"), textCell("3,5"), "<c><v>4.5</v></c>")
	got, _ := read(t, saved(t, workbookOf(sheet, 0)), options{Decimal: input.Comma})
	wantIn(t, got, "1(0,0):1.125 2(1,0):2500 3(2,0):3.5 4(3,0):4.5")
}

func TestFormulasNeedTheirValues(t *testing.T) {
	const zero, two = `<c r="C2"><f>A2*2</f><v>0</v></c>`, "<c><f>A3*2</f><v>2</v></c>"
	got, _ := read(t, saved(t, workbookOf(sheetOf("kg", zero, two), 0)), options{})
	wantIn(t, got, "1(0,0):0 2(1,0):2")
	wantIn(t, refusal(saved(t, workbookOf(sheetOf("kg", zero, "<c><v>7</v></c>"), 0)), options{}), `sheet "Bins"`, `"C2", were never calculated`)
	wantIn(t, refusal(saved(t, workbookOf(sheetOf("kg", `<c r="C2"><f>A2*2</f></c>`), 0)), options{}), `"C2" has no stored value`)
}

func TestADamagedWorkbookLosesNoRows(t *testing.T) {
	sheet := sheetOf("name", textCell("mill"), textCell("B & B"), textCell("quay"))
	wantIn(t, refusal(saved(t, workbookOf(sheet, 0)), options{}), `sheet "Bins": invalid XML`)

	packed := []byte(workbookOf(sheetOf("name", textCell("mill")), 0))
	lastEntry := bytes.LastIndex(packed, []byte("PK\x01\x02"))
	const checksumAt = 16
	packed[lastEntry+checksumAt]++
	wantIn(t, refusal(saved(t, string(packed)), options{}), `sheet1.xml" is damaged`)
}

func TestALongSheetIsRefusedBeforeItIsRead(t *testing.T) {
	// The faulty XML at the end shows if the whole sheet is read.
	sheet := sheetOf("kg") + strings.Repeat("<row><c><v>1</v></c></row>", instancefile.MaxVertices+1000) + "<"
	wantIn(t, refusal(saved(t, workbookOf(sheet, 0)), options{}), `sheet "Bins": there are more than 500000 vertices`)
}

// FuzzSheet changes the XML of a sheet, which a packed workbook hides from FuzzRead behind its checksums.
func FuzzSheet(f *testing.F) {
	f.Add(sheetOf("load", `<c r="C2" s="1"><f>A2</f><v>0.125</v></c>`, `<c t="b"><v>1</v></c>`, `<c t="s"><v>3</v></c>`), "[h]:mm")
	f.Add(`<row r="2">`+textCell("wkt")+`</row><row r="9">`+textCell("POINT (1 2)")+`<c t="d" s="1"><v>2024-01-31</v></c></row>`, "d/m/yy")
	f.Fuzz(func(t *testing.T, rows, numberFormat string) {
		_, err := input.ReadBytes("file", []byte(workbookOf(rows, numberFormat)))
		if err != nil && (!strings.HasPrefix(err.Error(), "file:") || strings.Contains(err.Error(), "runtime error")) {
			t.Error(err)
		}
	})
}
