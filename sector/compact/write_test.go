package compact_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/compact"
)

var formats = []compact.Format{compact.MPS, compact.LP}

func (c trial) readBack(format compact.Format) highs.MIP {
	c.Helper()
	var text bytes.Buffer
	if err := compact.Write(&text, format, c.in, c.objective, c.weak); err != nil {
		c.Fatalf("%v: %v", c, err)
	}
	path := filepath.Join(c.TempDir(), "model."+string(format))
	if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
		c.Fatal(err)
	}
	mip, err := highs.ReadMIP(path)
	if err != nil {
		c.Fatalf("%v: %v\n%s", c, err, &text)
	}
	return mip
}

// optimumOf returns +Inf if there is no solution.
func (c trial) optimumOf(mip highs.MIP) float64 {
	c.Helper()
	result, err := highs.SolveMIP(c.Context(), mip, highs.MIPOptions{})
	if err != nil {
		c.Fatalf("%v: %v", c, err)
	}
	return result.Objective
}

func (c trial) checkFiles() {
	c.Helper()
	for _, format := range formats {
		got := c.optimumOf(c.readBack(format))
		if got != c.optimum && !(math.Abs(got-c.optimum) <= 1e-5*(0.2+min(got, c.optimum))) {
			c.Errorf("%v: the %s file has the optimum %v", c, format, got)
		}
	}
}

func TestFilesHaveTheOptimum(t *testing.T) {
	t.Parallel()
	for seed := range seeds(16) {
		in := sectortest.RandomInstance(2e6 + seed)
		if len(in.Vertices) > 7 {
			continue
		}
		if net, err := sector.Compile(t.Context(), in); err != nil {
			t.Fatal(err)
		} else if net.Rounded { // only Solve checks digits beyond the 18th
			continue
		}
		for _, c := range trials(t, in) {
			c.checkFiles()
		}
	}
}

func TestFilesHaveTheRootBound(t *testing.T) {
	t.Parallel()
	for seed := range seeds(4) {
		// More digits in a capacity must not weaken the relaxation.
		plain, long := sectortest.RandomGraph(seed, 8), sectortest.RandomGraph(seed, 8)
		long.Vertices[0].Demand[0] = decimal(t, "%v.00000000001", long.Vertices[0].Demand[0])
		long.Resources[0].Capacity = decimal(t, "%v.00000000001", long.Resources[0].Capacity)
		for _, c := range trials(t, plain) {
			want := c.solve(compact.Settings{RootOnly: true}).RootBound
			if math.IsNaN(want) {
				continue
			}
			for _, format := range formats {
				for _, instance := range []*sector.Instance{plain, long} {
					c.in = instance
					mip := c.readBack(format)
					mip.Integer = nil
					if got := c.optimumOf(mip); !near(got, want) {
						t.Errorf("%v: the %s file has the root bound %v, not %v", c, format, got, want)
					}
				}
			}
		}
	}
}

func TestAwkwardIDsStayApart(t *testing.T) {
	t.Parallel()
	in := sectortest.RandomGraph(0, 7)
	in.Name, in.MaxSectors = "two\nlines", 5
	for v, id := range []string{"a b", "ab", "a_b", "ab.1", "é", strings.Repeat("x", 300), strings.Repeat("x", 301)} {
		in.Vertices[v].ID = id
	}
	c := trials(t, in)[0]
	c.checkFiles()
}

func TestFilesWithoutAnySector(t *testing.T) {
	in := sectortest.RandomGraph(0, 3)
	in.Resources[0].Capacity = decimal(t, "0.5")
	for _, c := range trials(t, in) {
		c.checkFiles()
	}
}

func TestExportWarnsOfWhatDefaultSettingsMayGetWrong(t *testing.T) {
	longDemands := func(in *sector.Instance, digits int) {
		random := rand.New(rand.NewPCG(1, 1))
		for v := range in.Vertices {
			in.Vertices[v].Demand[0] = decimal(t, "1.%s", fmt.Sprint(1e18 + random.Int64N(1e18))[1:1+digits])
		}
		in.Resources[0].Capacity = decimal(t, "9")
	}
	lengths := func(in *sector.Instance, exponent int) {
		for a := range in.Arcs {
			in.Arcs[a].Length = decimal(t, "%ve%d", in.Arcs[a].Length, exponent)
		}
	}
	for name, c := range map[string]struct {
		change func(*sector.Instance)
		want   []string
	}{
		"plain":           {func(*sector.Instance) {}, nil},
		"three decimals":  {func(in *sector.Instance) { longDemands(in, 3) }, nil},
		"five decimals":   {func(in *sector.Instance) { longDemands(in, 5) }, []string{"tolerances of 1e-07"}},
		"all digits":      {func(in *sector.Instance) { longDemands(in, 18) }, []string{"tolerances of 1e-07", "more digits"}},
		"ample capacity":  {func(in *sector.Instance) { longDemands(in, 18); in.Resources[0].Capacity = decimal(t, "99") }, nil},
		"large lengths":   {func(in *sector.Instance) { lengths(in, 20) }, []string{"larger unit"}},
		"small lengths":   {func(in *sector.Instance) { lengths(in, -9) }, []string{"smaller unit"}},
		"unequal lengths": {func(in *sector.Instance) { lengths(in, 10); in.Arcs[0].Length = decimal(t, "1") }, []string{"range from 1 to"}},
	} {
		in := sectortest.RandomGraph(0, 20)
		c.change(in)
		var text strings.Builder
		warnings, err := compact.Export(&text, compact.MPS, in, sector.Median, false)
		if err != nil || !slices.EqualFunc(warnings, c.want, strings.Contains) || strings.Count(text.String(), "* Warning: ") != len(c.want) {
			t.Errorf("%s: got %q and the error %v, want %q", name, warnings, err, c.want)
		}
	}
}

func TestWriteReportsFaults(t *testing.T) {
	in := sectortest.RandomGraph(0, 4)
	if err := compact.Write(io.Discard, "mpss", in, sector.Median, false); err == nil || !strings.Contains(err.Error(), `"mps"`) {
		t.Errorf("an unknown format gave %v", err)
	}
	reader, writer := io.Pipe()
	full := errors.New("the disk is full")
	reader.CloseWithError(full)
	if err := compact.Write(writer, compact.LP, in, sector.Median, false); !errors.Is(err, full) {
		t.Errorf("a failed write gave %v", err)
	}
}
