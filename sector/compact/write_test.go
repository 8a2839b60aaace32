package compact_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/internal/sectortest"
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
		// More digits in a capacity give its row carries, which must not weaken the relaxation.
		plain, long := sectortest.RandomGraph(seed, 8), sectortest.RandomGraph(seed, 8)
		long.Vertices[0].Demand[0] = decimal(t, "%v.00000000001", long.Vertices[0].Demand[0])
		long.Resources[0].Capacity = decimal(t, "%v.00000000001", long.Resources[0].Capacity)
		for _, c := range trials(t, plain) {
			want := c.solve(compact.Settings{RootOnly: true}).RootBound
			if math.IsNaN(want) {
				continue
			}
			for _, format := range formats {
				for _, c.in = range []*sector.Instance{plain, long} {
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
