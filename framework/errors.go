package framework

import (
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
)

// ComponentError is the failure, the panic or the refuted proof of a component. Find it with [errors.As].
//
// If a component fails only because another one did, as when an oracle fails during a heuristic's dive,
// the ComponentError names the component that failed first.
type ComponentError struct {
	// Kind is "oracle", "stabilizer", "branching rule", "heuristic", "separator", "node order" or "LP engine".
	Kind string
	// Names holds the name of the component. It holds several names only if the search cannot tell which oracle stage is wrong.
	Names []string
	// Err says what went wrong.
	Err error
}

// Error returns the kind, the names and the cause.
func (e *ComponentError) Error() string {
	return fmt.Sprintf("%s %s: %v", e.Kind, strings.Join(e.Names, " or "), e.Err)
}

// Unwrap returns the cause.
func (e *ComponentError) Unwrap() error { return e.Err }

// The kinds of a ComponentError.
const (
	oracleKind     = "oracle"
	stabilizerKind = "stabilizer"
	ruleKind       = "branching rule"
	heuristicKind  = "heuristic"
	separatorKind  = "separator"
	orderKind      = "node order"
	engineKind     = "LP engine"
)

// identity is the kind and the name of a component.
type identity struct{ kind, name string }

// blame attributes an error to the component, unless the error is nil.
// An error that another component caused keeps its culprit, and only gains a prefix.
func (id identity) blame(err error) error {
	if err == nil {
		return nil
	}
	if hasCulprit(err) {
		return fmt.Errorf("%s %s: %w", id.kind, id.name, err)
	}
	return &ComponentError{Kind: id.kind, Names: []string{id.name}, Err: err}
}

// blameAs is blame with a message of the caller's choice.
func (id identity) blameAs(message string, err error) error {
	return &rewordedError{message, id.blame(err)}
}

func hasCulprit(err error) bool {
	_, found := errors.AsType[*ComponentError](err)
	return found
}

// call runs a method of the component, and attributes its error or its panic to the component.
func (id identity) call(method func() error) (err error) {
	defer func() { err = id.blame(err) }()
	defer recoverAs(&err)
	return method()
}

// run runs a method of the component where no error can be returned. It attributes a panic as blamePanic does.
func (id identity) run(method func()) {
	defer id.blamePanic()
	method()
}

// blamePanic is deferred around a method that cannot return an error.
// A panic goes on unwinding, and recoverAs later turns it into an error that names the component.
func (id identity) blamePanic() {
	if cause := recover(); cause != nil {
		panic(blamedPanic{id.blame(panicError(cause))})
	}
}

// blamedPanic is the value of a panic whose culprit is known.
type blamedPanic struct{ err error }

// recoverAs turns a panic into an error, so that the search can still return its best solution.
func recoverAs(err *error) {
	if cause := recover(); cause != nil {
		*err = panicError(cause)
	}
}

func panicError(cause any) error {
	if blamed, ok := cause.(blamedPanic); ok {
		return blamed.err
	}
	return fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
}

// rewordedError gives an error another message, and keeps it visible to errors.As.
type rewordedError struct {
	message string
	err     error
}

func (e *rewordedError) Error() string { return e.message }
func (e *rewordedError) Unwrap() error { return e.err }
