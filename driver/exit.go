package driver

import (
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/human"
)

// The exit codes. Scripts rely on them.
const (
	exitOK         = 0
	exitFailure    = 1
	exitBadInput   = 2
	exitInfeasible = 3
	exitUnknown    = 4
	exitAborted    = 130 // as a shell reports a process that SIGINT ended
)

// exitError carries an exit code, and the error to print, if any.
type exitError struct {
	code  int
	cause error
}

func (e *exitError) Error() string {
	if e.cause == nil {
		return fmt.Sprintf("exit code %d", e.code)
	}
	return e.cause.Error()
}

func (e *exitError) Unwrap() error { return e.cause }

// withCode gives an exit code to an error that has none yet.
func withCode(code int, err error) error {
	if _, coded := errors.AsType[*exitError](err); coded || err == nil {
		return err
	}
	return &exitError{code, err}
}

// BadInput marks an error as one that the user can mend, so that the program exits 2. It returns nil for nil.
func BadInput(err error) error { return withCode(exitBadInput, err) }

// action makes the RunE of a command. Its errors exit 1 unless they are marked
// otherwise, which leaves unmarked only cobra's own, about the command line.
func action(do func(args []string) error) func(*cobra.Command, []string) error {
	return func(_ *cobra.Command, args []string) error { return withCode(exitFailure, do(args)) }
}

// exitFor returns the silent error that makes the exit code of a status.
func exitFor(status framework.Status) error {
	switch status {
	case framework.Infeasible:
		return &exitError{code: exitInfeasible}
	case framework.Unknown:
		return &exitError{code: exitUnknown}
	default:
		return nil
	}
}

// catchPanic turns a panic into a failure; left alone it would exit 2, like bad input.
func catchPanic(do func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &exitError{exitFailure, fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())}
		}
	}()
	return do()
}

// explain prints an error and returns the exit code.
func explain(stderr io.Writer, name string, err error) int {
	if err == nil {
		return exitOK
	}
	exit, coded := errors.AsType[*exitError](err)
	if !coded {
		exit = &exitError{exitBadInput, err}
	}
	if exit.cause != nil {
		lines := strings.Split(strings.TrimSpace(strings.ReplaceAll(err.Error(), "\t", "    ")), "\n")
		for i, line := range lines {
			lines[i] = human.Escape(line)
		}
		_, _ = fmt.Fprintf(stderr, "%s: %s\n", name, strings.Join(lines, "\n")) // there is nowhere else to say it
	}
	return exit.code
}

// alsoFailed adds a failure to how a command ended, and makes that exit 1.
func alsoFailed(ending, failure error) error {
	if exit, coded := errors.AsType[*exitError](ending); coded {
		ending = exit.cause
	}
	return &exitError{exitFailure, errors.Join(ending, failure)}
}
