package driver_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector/presets"
	"github.com/branchprice/bp/sector/spec"
)

func library(t *testing.T) *config.Library { return driver.LibraryOf(t, spec.Sectorization()) }

// resolve reads a file's text, and flags written as name=value.
func resolve(t *testing.T, text string, flags ...string) (*config.Config, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "run.toml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	file, err := library(t).ReadFile(path, format.Reader{})
	if err != nil {
		return nil, err
	}
	var entries []config.Entry
	for _, flag := range flags {
		name, value, _ := strings.Cut(flag, "=")
		entries = append(entries, config.Entry{Key: name, Values: []string{value}, Origin: "--" + name})
	}
	return library(t).Resolve(file, entries)
}

func mustResolve(t *testing.T, text string, flags ...string) *config.Config {
	t.Helper()
	c, err := resolve(t, text, flags...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestEachLevelChangesOnlyWhatItNames(t *testing.T) {
	for _, preset := range presets.Names() {
		want := mustResolve(t, "", "preset="+preset).Record()
		want["seed"], want["threads"], want["gap"] = uint64(7), 3, 0.007
		got := mustResolve(t, "seed = 1\nthreads = 3", "seed=7", "gap=0.7%", "preset="+preset).Record()
		if !reflect.DeepEqual(got, want) {
			t.Errorf("got  %v\nwant %v", got, want)
		}
	}
	c := mustResolve(t, "slack = 0.3\nquiet = true\n[dp-all]\nmemory-mb = 1", "capacity=1,2.5", "verbose=1", "stab=none", "oracle=bb-steep")
	if fmt.Sprint(c.Problem) != "map[capacity:[1 2.5] objective:median]" || c.Quiet || !reflect.DeepEqual(c.Record()["stab"], []string{"none"}) || c.Record()["dp-all"] != nil {
		t.Errorf("the flags did not win: %+v", c)
	}
}

func TestARecordRepeatsItsRun(t *testing.T) {
	for _, flags := range [][]string{
		nil,
		{"preset=thesis", "objective=radius", "stab=none", "slack=150%", "gap=100%", "cutoff=1e-7", "node-limit=5", "root-only=true"},
		{"oracle=greedy,dp-all", "dp-all.memory-mb=7", "seed=18446744073709551615", "capacity=0.1,123456789012345678", "time-limit=1h30m"},
		{"preset=thesis", "fixing=on", "enumerate=on", "partial-pricing=off", "cuts=none"},
		{"method=compact-weak", "sectors=4", "threads=2", "stab=wentges"},
	} {
		want := mustResolve(t, "", flags...).Record()
		text, err := (&result.File{Config: want, Key: "sectors"}).Encode()
		if err != nil {
			t.Fatal(err)
		}
		if got := mustResolve(t, string(text)).Record(); !reflect.DeepEqual(got, want) {
			t.Errorf("got  %v\nwant %v", got, want)
		}
	}
}

func TestTimeLimits(t *testing.T) {
	for text, want := range map[string]time.Duration{"90s": 90 * time.Second, "2h": 2 * time.Hour, "1.5": 1500 * time.Millisecond, "none": 0} {
		if got := mustResolve(t, "time-limit = 5", "time-limit="+text).TimeLimit; got != want {
			t.Errorf("%s is read as %v", text, got)
		}
	}
	if got := mustResolve(t, "time-limit = 1e20").TimeLimit; got < 1000*time.Hour {
		t.Errorf("1e20 is read as %v", got)
	}
}

func TestFilesAsWindowsSavesThem(t *testing.T) {
	const text = "\ufeff# réglages\r\nseed = 5\r\n"
	var wide []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, saved := range []string{text, string(wide), "# old Mac\rseed = 5\r", "# r\xe9glages\r\nseed = 5"} {
		if seed := mustResolve(t, saved).Search.Seed; seed != 5 {
			t.Errorf("%q gives the seed %d", saved, seed)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, test := range []struct{ file, flags, want string }{
		{"\nstabb = 'none'", "", `run.toml:2: stabb: unknown setting "stabb"; did you mean "stab"?`},
		{"[wentgs]\nalpha = 0.1", "", `run.toml:2: wentgs.alpha: unknown component "wentgs"; did you mean "wentges"?`},
		{"wentges = {alfa = 0.1}", "", `run.toml:1: wentges.alfa: unknown parameter "alfa"; did you mean "alpha"?`},
		{"[wentges]\ngap = 0.1", "", "it goes above the first table"},
		{"[dp-all]\nmemory-mb = 1.5", "", `expected a whole number, not "1.5"`},
		{"time-limit = 90s", "", `text goes in quotes: time-limit = "90s"`},
		{"time-limit = 01:30:00", "", "run.toml:1: time-limit: expected text, a number"},
		{"seed = 1\nseed = 2", "", "run.toml:2"},
		{"seed =\u00a01", "", "no-break space"},
		{"seed = [1, 2]", "", "takes one value"},
		{"stab = []", "", "needs a value; choose from"},
		{"gap = nan", "", "expected a share"},
		{"slack = 0.1\ncapacity = [1]", "", "give capacity or slack, not both"},
		{`{"format": "bp-result/1", "sectors": []}`, "", "holds no settings"},
		{"", "gap=5", "5 is ambiguous"},
		{"", "gap=101%", "at most 100%"},
		{"", "time-limit=0", "a time above zero"},
		{"", "cutoff=-1", "a cost of zero or more"},
		{"", "threads=0", "from 1 to"},
		{"", "capacity=1,,2", "empty item"},
		{"", "objective=centre", `did you mean "center"?`},
		{"", "stab=none,multi", "none cannot be combined"},
		{"", "stab=multi,multi", "named twice"},
		{"", "stab=none wentges.alpha=0.1", "this run does not use wentges; choose it with --stab"},
		{"record = 'r.jsonl'", "method=compact", "--record needs --method price"},
	} {
		if _, err := resolve(t, test.file, strings.Fields(test.flags)...); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%q with %q: got %v, want %s", test.file, test.flags, err, test.want)
		}
	}
}

func TestNoComponentTakesTheNameOfASetting(t *testing.T) {
	for _, kind := range library(t).Kinds() {
		for _, component := range kind.Components {
			if _, err := library(t).FindOption(component.Name); err == nil && component.Parameters != nil {
				t.Errorf("the table of %s would clash with the setting of that name", component.Name)
			}
		}
	}
}

func TestTheManualNamesEveryFlag(t *testing.T) {
	pages, err := filepath.Glob("../docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	var manual strings.Builder
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		manual.Write(text)
	}
	for _, option := range library(t).Options() {
		if !strings.Contains(manual.String(), "`--"+option.Name) {
			t.Errorf("no page of docs/ names --%s", option.Name)
		}
	}
}
