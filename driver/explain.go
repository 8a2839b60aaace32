package driver

import (
	"context"
	"slices"
	"time"
)

// explanationGrace is how long an Explainer is waited for after the run's context has ended.
const explanationGrace = 300 * time.Millisecond

// explain asks the instance what it has to add to a result. An explanation that comes too late is left out.
func (s *search[P, C]) explain(ctx context.Context, found outcome[P, C]) (Explanation, error) {
	explainer, ok := capability[Explainer[C]](found.in)
	if !ok || found.result == nil {
		return Explanation{}, nil
	}
	forPeople := !s.settings.JSON || slices.ContainsFunc(s.settings.Outputs, func(path string) bool { return !s.isJSON(path) })
	result := *found.result
	var explanation Explanation
	done := make(chan error, 1)
	go func() {
		done <- catchPanic(func() error {
			explanation = explainer.Explain(ctx, &result, forPeople)
			return nil
		})
	}()
	select {
	case err := <-done:
		return explanation, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return explanation, err
	case <-time.After(explanationGrace):
		return Explanation{}, nil
	}
}
