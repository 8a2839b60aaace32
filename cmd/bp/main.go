// Command bp divides a network into sectors at least cost, by branch and price, and proves it.
//
// It holds flags and wiring only. See docs/command-line.md, or bp --help.
package main

import (
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"time"

	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/report"
	"github.com/branchprice/bp/sector/presets"
)

// processStart is where the time limit counts from.
var processStart = time.Now()

// app is what every command works with.
type app struct {
	library config.Library
	stdout  io.Writer
	stderr  *os.File
}

// reader returns a reader of files that warns on standard error.
func (a *app) reader() format.Reader {
	return format.Reader{Warn: func(message string) { fmt.Fprintf(a.stderr, "bp: warning: %s\n", report.Escape(message)) }}
}

func main() {
	// What cannot be recovered, such as running out of memory, would otherwise exit 2, which means bad input.
	debug.SetTraceback("crash")
	os.Exit(run(builtinLibrary, os.Args[1:]))
}

func builtinLibrary() config.Library {
	return config.Library{Registry: presets.Registry(), PresetNames: presets.Names(), Preset: presets.Get}
}

// run returns the exit code.
func run(library func() config.Library, args []string) int {
	surviveClosedPipes()
	return explain(os.Stderr, catchPanic(func() error {
		a := &app{library: library(), stdout: os.Stdout, stderr: os.Stderr}
		root := a.rootCommand()
		root.SetArgs(args)
		return root.Execute()
	}))
}
