package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/requests"
	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/plugins/host"
)

// oracle checks a plugin's oracle. It takes one that never gives a bound for a heuristic.
func (c *pluginCheck[P, C]) oracle(ctx context.Context, component host.Component, oracle framework.Component[framework.Oracle[P, C]], settings *config.Config) (string, error) {
	test, cases, problems := c.spec.CheckOracle, c.spec.Cases, "random instances"
	if test == nil {
		var err error
		test, cases, err = c.comparison(ctx, settings)
		if err != nil {
			return "", err
		}
		problems = "random requests"
	}
	check := OracleCheck[P, C]{
		Oracle: oracle, Heuristic: slices.Contains(c.heuristic, oracle.Name),
		Trials: cmp.Or(c.trials, oracleTrials), Seed: c.seed, Patience: c.patience, Tolerance: c.tolerance,
	}
	problems = fmt.Sprintf("%d %s", check.Trials, problems)
	verdict := test(check)
	praise := "ok: exact on " + problems
	switch {
	case check.Heuristic:
		praise = "ok: a valid heuristic on " + problems
	case verdict.Inexact && !component.GaveProofs():
		praise = "ok: a valid heuristic on " + problems + "; it gives no bound, so stage it before an exact oracle"
		check.Heuristic = true
		verdict = test(check)
	}
	if verdict.Fault == nil || verdict.Cases == nil || cases == nil || ctx.Err() != nil {
		return praise, verdict.Fault
	}
	return "", errors.Join(verdict.Fault, c.saveFault(verdict, cases, settings, oracle.Name))
}

func (c *pluginCheck[P, C]) saveFault(verdict OracleVerdict[P, C], cases pricing.Cases[P, C], settings *config.Config, oracle string) error {
	path, err := saveCases(oracle+"-failure.jsonl", cases, verdict.Cases...)
	if err != nil {
		return err
	}
	advice := ""
	if verdict.Inexact {
		advice = fmt.Sprintf("If it is not meant to be exact, pass --heuristic %s.\n", oracle)
	}
	return fmt.Errorf("%sThe problem is saved. To repeat the call:\n  %s", advice, c.replayLine(path, settings, oracle))
}

// comparison returns a test that compares an oracle with the reference, or else with the program's first oracle, on a small instance.
func (c *pluginCheck[P, C]) comparison(ctx context.Context, settings *config.Config) (func(OracleCheck[P, C]) OracleVerdict[P, C], pricing.Cases[P, C], error) {
	in, err := c.smallInstance(ctx, settings)
	if err != nil {
		return nil, nil, BadInput(err)
	}
	model := in.model()
	if model == nil || c.spec.Cases != nil {
		return nil, nil, errors.New("this program cannot check an oracle: its Spec needs a CheckOracle function")
	}
	cases, err := c.casesOf(in, &framework.Settings[P, C]{})
	reference := c.reference()
	if reference.Build == nil {
		reference = c.registry.Oracles.All()[0]
	}
	return func(check OracleCheck[P, C]) OracleVerdict[P, C] {
		options := []frameworktest.Option{frameworktest.Trials(check.Trials), frameworktest.Seed(check.Seed), frameworktest.Patience(check.Patience)}
		asHeuristic := func() error {
			return frameworktest.CheckOracle(model, check.Oracle, reference, append(options, frameworktest.Heuristic())...)
		}
		var verdict OracleVerdict[P, C]
		if check.Heuristic {
			verdict.Fault = asHeuristic()
		} else {
			verdict.Fault = frameworktest.CheckOracle(model, check.Oracle, reference, options...)
			verdict.Inexact = verdict.Fault != nil && asHeuristic() == nil
		}
		if fault, ok := errors.AsType[*frameworktest.OracleError[C]](verdict.Fault); ok && fault.Request != nil {
			verdict.Cases = append(verdict.Cases, requests.NewCase(model, fault.Request, fault.Witness...))
		}
		return verdict
	}, cases, err
}

func (c *pluginCheck[P, C]) smallInstance(ctx context.Context, settings *config.Config) (*loaded[P, C], error) {
	switch {
	case c.instance != "":
		return c.load(ctx, newSource(settings, c.instance, ignore, c.warn))
	case c.spec.Example != "":
		return c.loadOrigin(ctx, requests.Origin{File: "example.txt", Data: []byte(c.spec.Example)})
	}
	return nil, errors.New("an oracle is checked on a small instance; name one with --instance FILE")
}
