package driver

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/branchprice/bp/driver/internal/audit"
	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/recording"
	"github.com/branchprice/bp/driver/internal/requests"
	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/human"
)

var errNoCases = errors.New("this program cannot audit, record or replay: its instances do not come from FromModel, and its Spec has no Cases")

// casesOf returns the means to audit and record the pricing problems of a search, and hooks them into its settings.
func (a *app[P, C]) casesOf(in *loaded[P, C], settings *framework.Settings[P, C]) (pricing.Cases[P, C], error) {
	if a.spec.Cases != nil {
		return a.spec.Cases, nil
	}
	if in.model() == nil {
		return nil, errNoCases
	}
	cases := &requests.Cases[P, C]{Model: in.model(), Origin: func() (requests.Origin, error) { return a.originOf(in.source) }}
	earlier := settings.AfterProblem
	settings.AfterProblem = func(request *framework.Request, problem *P) {
		cases.AfterProblem(request, problem)
		if earlier != nil {
			earlier(request, problem)
		}
	}
	return cases, nil
}

// newDecoder returns a reader of the program's recordings.
func (a *app[P, C]) newDecoder(ctx context.Context) pricing.Decoder[P, C] {
	if a.spec.Cases != nil {
		return a.spec.Cases.NewDecoder()
	}
	cases := &requests.Cases[P, C]{Load: func(origin requests.Origin) (framework.Model[P, C], error) {
		if origin.Program != a.name {
			return nil, fmt.Errorf("it was made by the program %.64q", origin.Program)
		}
		in, err := a.loadOrigin(ctx, origin)
		if err != nil {
			return nil, err
		}
		if in.model() == nil {
			return nil, errNoCases
		}
		return in.model(), nil
	}}
	return cases.NewDecoder()
}

// reference returns the trusted oracle, or a zero component if there is none.
func (a *app[P, C]) reference() framework.Component[framework.Oracle[P, C]] {
	reference, _ := a.registry.Oracles.Get(a.spec.Reference)
	return reference
}

// saveDisagreement keeps the problem at which an audit stopped, if that is the error.
func (a *app[P, C]) saveDisagreement(err error, cases *pricing.Cases[P, C], settings *config.Config) error {
	d, refuted := errors.AsType[*audit.DisagreementError[P, C]](err)
	if !refuted {
		return err
	}
	path, failure := saveCases(d.Oracle+"-audit.jsonl", *cases, d.Case)
	switch {
	case failure != nil:
		return errors.Join(err, failure)
	case !d.OfPrice:
		return errors.Join(err, fmt.Errorf("the problem is saved in %s", path))
	}
	return errors.Join(err, fmt.Errorf("the problem is saved; to repeat the call:\n  %s", a.replayLine(path, settings, d.Oracle)))
}

// saveCases writes a recording into the current folder, or else into a temporary one, and returns its path.
func saveCases[P, C any](name string, cases pricing.Cases[P, C], problems ...pricing.Case[P, C]) (string, error) {
	text, err := recording.Of(cases, problems...)
	if err != nil {
		return "", fmt.Errorf("cannot save the problem: %w", err)
	}
	failure := format.WriteFileAtomic(name, text)
	if failure == nil {
		return name, nil
	}
	folder, err := os.MkdirTemp("", "bp-")
	if err != nil {
		return "", fmt.Errorf("cannot save the problem: %w", failure)
	}
	path := filepath.Join(folder, name)
	return path, format.WriteFileAtomic(path, text)
}

// replayLine is the command that gives saved problems to an oracle, and to the reference if there is one.
func (a *app[P, C]) replayLine(path string, settings *config.Config, oracle string) string {
	words := []string{a.command, "replay", path}
	for _, plugin := range settings.Plugins {
		words = append(words, "--plugin", plugin)
	}
	words = append(words, "--oracle", oracle)
	if a.spec.Reference != "" {
		words = append(words, "--oracle", a.spec.Reference)
	}
	return human.ShellLine(append(words, settings.SetFlags(oracle)...)...)
}
