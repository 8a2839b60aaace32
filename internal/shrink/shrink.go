// Package shrink makes the case on which a component fails as small as it can.
package shrink

import (
	"errors"
	"iter"
	"time"
)

// Search says how cases of type T are simplified and tried.
type Search[T any] struct {
	// Simpler yields the cases that are one step simpler than the given one.
	Simpler func(T) iter.Seq[T]
	// Try returns the fault that a case shows, or nil.
	Try func(T) error
	// Hang is the fault that ends the search, since each further try would take the whole time limit.
	Hang error
	// TimeLimit bounds the search, since each crash of a plugin costs a new process.
	TimeLimit time.Duration
}

// From simplifies a failing case one step at a time, for as long as it still fails. It returns the last such case with its fault.
func (s Search[T]) From(failing T, fault error) (T, error) {
	deadline := time.Now().Add(s.TimeLimit)
	for !errors.Is(fault, s.Hang) {
		simpler, err := s.firstFailing(failing, deadline)
		if err == nil {
			break
		}
		failing = simpler
		fault = err
	}
	return failing, fault
}

// firstFailing returns a simpler case with its fault. The fault is nil if no such case is found in time.
func (s Search[T]) firstFailing(failing T, deadline time.Time) (T, error) {
	for simpler := range s.Simpler(failing) {
		if time.Now().After(deadline) {
			break
		}
		if fault := s.Try(simpler); fault != nil {
			return simpler, fault
		}
	}
	return failing, nil
}
