package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/internal/testenv"
)

const village = "../../examples/instances/village.json"

func TestMain(m *testing.M) {
	testenv.UseLocalHiGHS()
	testscript.Main(m, map[string]func(){
		"bp":           main,
		"faulty":       serveFaulty,
		"rigged":       func() { driver.Main(rigged()) },
		"teams":        func() { driver.Main(teamsProgram()) },
		"teams-plugin": serveTeams,
	})
}

// TestScripts runs each script in a folder that holds village.json, lane.json and the stored samples.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("BP_HIGHS", os.Getenv("BP_HIGHS"))
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			for _, path := range []string{village, "testdata/lane.json"} {
				data, err := os.ReadFile(path)
				if err == nil {
					err = os.WriteFile(filepath.Join(env.WorkDir, filepath.Base(path)), data, 0o666)
				}
				if err != nil {
					return err
				}
			}
			return os.CopyFS(filepath.Join(env.WorkDir, "stored"), os.DirFS("testdata/stored"))
		},
		Cmds: scriptCommands,
	})
}

var scriptCommands = map[string]func(*testscript.TestScript, bool, []string){
	"exits": exits, "json": matchJSON, "optimum": optimum, "replace": replace,
}

// replace FROM TO OLD NEW copies a file with the first OLD replaced, which must be there.
func replace(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	if !strings.Contains(text, args[2]) {
		ts.Fatalf("%s does not hold %s", args[0], args[2])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(strings.Replace(text, args[2], args[3], 1)), 0o666))
}

// exits CODE PROGRAM ARGS... runs a program, which must end with that exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// json FILE KEY.KEY=VALUE... compares values as fmt prints them; a missing one is <nil>. A VALUE after ~ is a pattern.
func matchJSON(ts *testscript.TestScript, _ bool, args []string) {
	decoder := json.NewDecoder(strings.NewReader(ts.ReadFile(args[0])))
	decoder.UseNumber()
	var document any
	ts.Check(decoder.Decode(&document))
	for _, arg := range args[1:] {
		path, pattern, _ := strings.Cut(arg, "=")
		value := document
		for key := range strings.SplitSeq(path, ".") {
			if i, err := strconv.Atoi(key); err == nil {
				value = value.([]any)[i]
			} else {
				value = value.(map[string]any)[key]
			}
		}
		if got := fmt.Sprint(value); !matches(got, pattern) {
			ts.Fatalf("%s is %s, want %s", path, got, pattern)
		}
	}
}

func matches(got, want string) bool {
	if pattern, ok := strings.CutPrefix(want, "~"); ok {
		return regexp.MustCompile(pattern).MatchString(got)
	}
	return got == want
}

// optimum FILE VALUE has HiGHS read and solve a model.
func optimum(ts *testscript.TestScript, _ bool, args []string) {
	want, err := strconv.ParseFloat(args[1], 64)
	ts.Check(err)
	mip, err := highs.ReadMIP(ts.MkAbs(args[0]))
	ts.Check(err)
	got, err := highs.SolveMIP(context.Background(), mip, highs.MIPOptions{})
	ts.Check(err)
	if got.Status != highs.MIPOptimal || math.Abs(got.Objective-want) > 1e-6 {
		ts.Fatalf("%v at %v, want an optimum of %v", got.Status, got.Objective, want)
	}
}
