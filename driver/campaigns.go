package driver

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/framework"
)

// campaignSolver keeps an instance's warnings to itself, since it is read again for every run.
func (a *app[P, C]) campaignSolver() campaign.Solver {
	return campaign.Solver{
		Library: a.library, GeneratorKinds: a.spec.Generator.Kinds, GeneratorFlags: a.spec.Generator.Flags,
		Files: func(settings *config.Config, path string) []string { return a.files(path, settings.Problem) },
		Load: func(ctx context.Context, settings *config.Config, path string) (campaign.Problem, error) {
			in, err := a.load(ctx, newSource(settings, path, ignore, ignore))
			return campaignProblem[P, C]{a, in, settings}, err
		},
	}
}

// campaignProblem is an instance as a campaign sees it.
type campaignProblem[P, C any] struct {
	app      *app[P, C]
	in       *loaded[P, C]
	settings *config.Config
}

func (p campaignProblem[P, C]) Verify(claimed *result.File, path string, text []byte) error {
	stored := storedResult{StoredResult{Path: path, Text: text, Solution: claimed.Solution, Warn: ignore}, claimed}
	solution, err := p.in.solutionToCheck(stored, p.app.library.Words)
	if err != nil {
		return err
	}
	value, err := p.in.Verify(solution)
	if err != nil {
		return err
	}
	_, err = p.in.confirm(stored, solution, value, p.app.library.Words)
	return err
}

var errNoCompactModel = errors.New("this problem has no compact model")

func (p campaignProblem[P, C]) Export(out io.Writer, format string) error {
	exporter, ok := capability[Exporter[C]](p.in)
	if !ok {
		return errNoCompactModel
	}
	return exporter.Export(out, format)
}

func (p campaignProblem[P, C]) Import(values map[string]float64) (*result.File, error) {
	found := &framework.Result[C]{Status: framework.Unknown, Progress: report.NoProgress()}
	var fault error
	if values != nil {
		fault = p.adopt(values, found)
	}
	file, err := outcome[P, C]{app: p.app, settings: p.settings, path: p.in.source.Path, in: p.in, result: found}.file()
	return file, cmp.Or(fault, err)
}

// adopt puts a solution of the compact model into a result, if it passes verification.
func (p campaignProblem[P, C]) adopt(values map[string]float64, found *framework.Result[C]) error {
	exporter, ok := capability[Exporter[C]](p.in)
	if !ok {
		return errNoCompactModel
	}
	solution, err := exporter.Import(values)
	if err != nil {
		return err
	}
	value, err := p.in.Verify(solution)
	if err != nil {
		return err
	}
	found.Status, found.Solution, found.Value = framework.Feasible, solution, value
	return nil
}
