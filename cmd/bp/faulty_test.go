package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/plugins"
	"github.com/branchprice/bp/plugins/sectorplugin"
	"github.com/branchprice/bp/sector"
)

// fault is the parameters of each component of the faulty plugin. testdata/plugins/faulty.py has the same.
type fault struct {
	Name  string `param:"fault" help:"what goes wrong"`
	After int    `param:"after" help:"the number of sound calls before that"`
}

// serveFaulty is a plugin whose components, all named bad, go wrong on request.
func serveFaulty() {
	fmt.Print("before the handshake")
	plugins.Serve(
		sectorplugin.Oracle(framework.DefineWith("bad", "", fault{}, func(f fault) (sector.Oracle, error) {
			sound, err := oracles.Auto().New()
			return &badOracle{f, sound}, err
		})),
		plugins.Stabilizer(framework.DefineWith("bad", "", fault{}, func(f fault) (framework.Stabilizer, error) { return &badStabilizer{f}, nil })),
		plugins.BranchingRule(framework.DefineWith("bad", "", fault{}, func(f fault) (framework.BranchingRule, error) { return &badRule{f}, nil })),
	)
}

// strike commits the faults that any kind of component can, and returns the name of another that is due.
func (f *fault) strike() (string, error) {
	f.After--
	if f.After >= 0 {
		return "", nil
	}
	switch f.Name {
	case "print":
		fmt.Println("to standard output")
		fmt.Fprintln(os.Stderr, "to standard error")
		f.Name = ""
	case "error":
		return "", errors.New("out of order")
	case "raise":
		panic("out of order")
	case "crash-once":
		if os.Mkdir("crashed", 0o777) != nil {
			break
		}
		fallthrough
	case "crash":
		fmt.Println("last words")
		os.Exit(7)
	case "hang":
		helper := exec.Command("sleep", "600")
		if err := helper.Start(); err != nil {
			return "", err
		}
		fmt.Println("helper", helper.Process.Pid, stuckLine)
		time.Sleep(time.Hour)
	}
	return f.Name, nil //nolint:nilerr // a folder that exists says that the crash is past
}

type badOracle struct {
	fault
	sound sector.Oracle
}

func (o *badOracle) Price(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	name, err := o.strike()
	if err != nil {
		return sector.Answer{}, err
	}
	center := p.Tree.Sector([]int{0})
	switch name {
	case "invalid":
		return sector.Answer{Columns: []sector.Sector{{Center: center.Center, Vertices: []int{center.Center, 999}}}}, nil
	case "overrate":
		return sector.Answer{Columns: []sector.Sector{center}, Proof: framework.ProfitAtMost(p.Cutoff + 1e6)}, nil
	case "nan":
		return sector.Answer{Proof: framework.ProfitAtMost(math.NaN())}, nil
	case "lie":
		return sector.Answer{Proof: framework.ProfitAtMost(p.Cutoff)}, nil
	}
	answer, err := o.sound.Price(ctx, p)
	bound, _ := answer.Proof.Bound()
	if name == "underrate" && len(answer.Columns) > 0 {
		answer.Proof = framework.ProfitAtMost((bound + p.Cutoff) / 2)
	}
	return answer, err
}

type badStabilizer struct{ fault }

func (*badStabilizer) Reset()                                      {}
func (*badStabilizer) Priced(*framework.Round, *framework.Pricing) {}

func (s *badStabilizer) Duals(_ context.Context, _ *framework.Round, duals []float64) ([]float64, error) {
	name, err := s.strike()
	switch name {
	case "size":
		return duals[1:], nil
	case "sign":
		return slices.Repeat([]float64{-5}, len(duals)), nil
	case "nan":
		return slices.Repeat([]float64{math.NaN()}, len(duals)), nil
	}
	return duals, err
}

type badRule struct{ fault }

func (r *badRule) Branch(_ context.Context, node *framework.Node) (framework.Split, error) {
	name, err := r.strike()
	split := node.Candidates[0].Split()
	switch name {
	case "idle":
		split.Below += 5
	case "unknown":
		split.Quantity = framework.Quantity{Family: framework.VariableFamily, I: 1 << 40, J: -7}
	}
	return split, err
}
