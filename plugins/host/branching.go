package host

import (
	"context"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/plugins/internal/wire"
)

// rule stands for a plugin's branching rule.
type rule struct{ *instance }

func newRule(i *instance) framework.BranchingRule { return rule{i} }

func (r rule) Branch(ctx context.Context, node *framework.Node) (split framework.Split, err error) {
	probe := func(m *wire.Callback) (*wire.Returned, error) {
		if m.GetProbe() == nil || node.Probe == nil {
			return nil, errWrongCallback
		}
		gains, err := node.Probe(ctx, wire.Map(m.GetProbe().Splits, (*wire.Split).Native), int(m.GetProbe().Pivots))
		return &wire.Returned{Gains: wire.Map(gains, func(g framework.Gains) *wire.Gains { return &wire.Gains{Down: g.Down, Up: g.Up} })}, err
	}
	err = r.do(ctx, func(l *link) error {
		reply, err := call[*wire.Reply_Split](l, &wire.Call{Call: &wire.Call_Branch{Branch: wire.NodeOf(node)}}, probe)
		if err == nil {
			split = reply.Split.Native()
		}
		return err
	})
	return split, err
}

func (r rule) Learn(decision framework.Decision, distance, gain float64) {
	if !r.can(wire.Capability_CAPABILITY_LEARN) {
		return
	}
	r.quietly(func(l *link) error {
		lesson := &wire.Lesson{Decision: wire.DecisionOf(decision), Distance: distance, Gain: gain}
		_, err := call[*wire.Reply_Done](l, &wire.Call{Call: &wire.Call_Learn{Learn: lesson}}, nil)
		return err
	})
}
