package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync/atomic"
	"time"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
	"github.com/branchprice/bp/sector/spec"
)

// stuckLine is what a rigged oracle prints when it stops working.
const stuckLine = "the oracle is stuck"

type riggedSpec = driver.Spec[sector.Problem, sector.Sector]

// rigged has faulty oracles, and as its default the thesis's preset, which finds no cover before it prices.
// The oracles named *-later first let the search find a cover.
func rigged() riggedSpec {
	var covered atomic.Bool
	program := new(spec.Sectorization())
	for i := range program.Presets {
		program.Presets[i].Settings = func(options driver.Options) sector.Settings {
			settings := presets.Thesis(sector.Objective(driver.Value[string](options, "objective")))
			settings.Observers = []framework.Observer{{AfterSolution: func(string, framework.Progress) { covered.Store(true) }}}
			return settings
		}
	}
	for name, fault := range map[string]func(context.Context) error{
		"stall": func(ctx context.Context) error {
			fmt.Fprintln(os.Stderr, stuckLine)
			<-ctx.Done()
			return ctx.Err()
		},
		"deaf": func(context.Context) error { //nolint:unparam // the type of its neighbours
			fmt.Fprintln(os.Stderr, stuckLine)
			time.Sleep(time.Hour)
			return nil
		},
		"fail":  func(context.Context) error { return errors.New("out of order") },
		"crash": func(context.Context) error { panic("out of order") },
	} {
		addOracle(program, name, func(ctx context.Context, _ *sector.Problem, _ sector.Oracle) (sector.Answer, error) {
			return sector.Answer{}, fault(ctx)
		})
		addOracle(program, name+"-later", func(ctx context.Context, p *sector.Problem, sound sector.Oracle) (sector.Answer, error) {
			if covered.Load() {
				return sector.Answer{}, fault(ctx)
			}
			return sound.Price(ctx, p)
		})
	}
	addOracle(program, "slow", func(ctx context.Context, p *sector.Problem, sound sector.Oracle) (sector.Answer, error) {
		time.Sleep(100 * time.Microsecond)
		return sound.Price(ctx, p)
	})
	addOracle(program, "liar", func(_ context.Context, p *sector.Problem, _ sector.Oracle) (sector.Answer, error) {
		return sector.Answer{Proof: framework.ProfitAtMost(p.Cutoff)}, nil
	})
	return *program
}

func addOracle(program *riggedSpec, name string, price func(context.Context, *sector.Problem, sector.Oracle) (sector.Answer, error)) {
	program.Oracles = append(program.Oracles, framework.Component[sector.Oracle]{
		Name: name,
		Build: func([]framework.Parameter) (sector.Oracle, error) {
			sound, err := oracles.BBSteep().New()
			return framework.OracleFunc[sector.Problem, sector.Sector](func(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
				return price(ctx, p, sound)
			}), err
		},
	})
}
