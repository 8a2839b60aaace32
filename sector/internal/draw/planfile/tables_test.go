package planfile

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/peterstace/simplefeatures/geom"
	"github.com/xuri/excelize/v2"

	"github.com/branchprice/bp/internal/palette"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/draw/plan/plantest"
)

// withOwnColumns has streets as units, and columns that clash with ours or that a spreadsheet would spoil.
func withOwnColumns(t *testing.T) *plan.Plan {
	about := atlas.Atlas{
		Units: atlas.Streets, LengthMeasure: "m",
		StreetColumns: []string{"ID", "Name", "Sector", "zip", "meter", "width", "=A1", "", "fid", `a"b`},
	}
	for v, name := range []string{"Mill Lane", "=Rue", "=Rue", "Ökoweg"} {
		id := string(rune('a' + v))
		about.Streets = append(about.Streets, atlas.Street{
			ID: id, Name: name, Vertex: v, From: atlas.None, To: atlas.None, Length: 1,
			Line: []sector.Point{{X: float64(v) - 0.5}, {X: float64(v) + 0.5}},
			Cells: []atlas.Cell{
				{Text: id}, {Text: "other"}, {Text: "North"}, {Text: "01234"}, {Text: "12345678901234567", IsNumber: true},
				{Text: "2.5", IsNumber: true}, {Text: "+1"}, {}, {Text: "7", IsNumber: true}, {},
			},
		})
	}
	return overlapping(t, func(*sector.Instance) {}).Describe(about)
}

func TestUnitsKeepTheUsersColumns(t *testing.T) {
	got, err := UnitsCSV(withOwnColumns(t))
	const own = ",1,1,other,North,01234,12345678901234567,2.5,'+1,,7,,bp-units/1\n"
	want := "\uFEFFid,name,sector,center,also_in,distance,x,y,demand_bins,length," +
		`Name_2,sector_before,zip,meter,width,'=A1,column_8,fid,"a""b",bp_format` + "\n" +
		"a,Mill Lane,1,a,,0,0,0" + own + "b,'=Rue,1,a,,1,1,0" + own + "c,'=Rue,2,d,1,1,2,0" + own + "d,Ökoweg,2,d,,0,3,0" + own
	if err != nil || string(got) != want {
		t.Errorf("got %s (%v), want %s", got, err, want)
	}
}

func TestTheWorkbookListsEachSectorAndKeepsTextAsText(t *testing.T) {
	data, err := Workbook(withOwnColumns(t), palette.Assign(2, nil), About{})
	if err != nil {
		t.Fatal(err)
	}
	file, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	if got := file.GetSheetList(); !slices.Equal(got, []string{"Overview", "Sector 1", "Sector 2", "Index", "Units"}) {
		t.Errorf("the sheets are %q", got)
	}
	rows, err := file.GetRows("Sector 2")
	want := "[[Street Part Length (m) bins] [=Rue from Ökoweg to the border with sector 1 (rest in sector 1) 1 1] [Ökoweg  1 1] [Total  2 2]]"
	if err != nil || fmt.Sprint(rows[3:]) != want {
		t.Errorf("got %v (%v), want %s", rows[3:], err, want)
	}
	for cell, want := range map[string]string{"B3": "text =Rue", "C3": "1", "M3": "text 01234", "N3": "text 12345678901234567", "O3": "2.5"} {
		got, _ := file.GetCellValue("Units", cell)
		if kind, _ := file.GetCellType("Units", cell); kind == excelize.CellTypeInlineString {
			got = "text " + got
		}
		if got != want {
			t.Errorf("%s holds %q, want %q", cell, got, want)
		}
	}
}

func TestTheSamePlanGivesTheSameBytes(t *testing.T) {
	write := func() []byte {
		p, colors := withOwnColumns(t), palette.Assign(2, nil)
		book, bookErr := Workbook(p, colors, About{})
		layers, _, err := GeoPackage(p, colors, About{})
		if bookErr != nil || err != nil {
			t.Fatal(bookErr, err)
		}
		return append(book, layers...)
	}
	first := write()
	for range 3 {
		if !bytes.Equal(first, write()) {
			t.Fatal("the files differ")
		}
	}
}

func TestEachStreetHasOneOwnerInTheGeoJSON(t *testing.T) {
	plans := []*plan.Plan{withOwnColumns(t)}
	for seed := range 200 {
		plans = append(plans, plantest.Random(t, seed).Describe(atlas.Atlas{}))
	}
	for k, p := range plans {
		var got, want []string
		file, _ := parse(t, p)
		for _, f := range file.Features {
			if f.Properties["kind"] == "street" && f.Properties["role"] == "owner" {
				got = append(got, fmt.Sprint(f.Properties["street"], " ", f.Properties["sector"]))
			}
		}
		for _, street := range p.Streets {
			if street.Sector != plan.None {
				want = append(want, fmt.Sprint(street.ID, " ", street.Sector+1))
			}
		}
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("plan %d: got %q, want %q", k, got, want)
		}
	}
}

func TestOutlinesAreValidAndApartAndHoldTheirCentres(t *testing.T) {
	// The middle of this square is a sector of its own, and so a hole in the other.
	square := plantest.Lane("bins", strings.Split("abcdefghi", "")...)
	square.Arcs, square.Metric = nil, sector.Euclidean
	for v := range square.Vertices {
		square.Vertices[v].X, square.Vertices[v].Y = sector.DecimalOf(float64(v%3)), sector.DecimalOf(float64(v/3))
	}
	for _, p := range []*plan.Plan{plantest.Of(t, square, []int{0, 1, 2, 3, 5, 6, 7, 8}, []int{4}), plantest.Town(t, 40, 4), withOwnColumns(t)} {
		outlines := outlinesOf(p.Describe(p.Atlas))
		for i, outline := range outlines {
			if err := outline.Validate(); err != nil {
				t.Fatal(err)
			}
			for j, other := range outlines {
				common, err := geom.Intersection(outline.AsGeometry(), other.AsGeometry())
				if err != nil || i != j && common.Area() > 0 || geom.Intersects(outline.AsGeometry(), placeOf(p, p.Sectors[j].Center)) != (i == j) {
					t.Errorf("%d vertices: the outline of sector %d is wrong about sector %d (%v)", len(p.Owner), i, j, err)
				}
			}
		}
	}
}
