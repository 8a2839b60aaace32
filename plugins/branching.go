package plugins

import (
	"context"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/plugins/internal/wire"
)

// BranchingRule offers a branching rule.
func BranchingRule(rule framework.Component[framework.BranchingRule]) Component {
	return offer(wire.Kind_KIND_BRANCHING_RULE, rule, func(instance framework.BranchingRule, host *conversation) (handler, error) {
		return ruleHandler{instance, host}, nil
	})
}

type ruleHandler struct {
	rule framework.BranchingRule
	host *conversation
}

func (h ruleHandler) opened() *wire.Opened {
	return &wire.Opened{Capabilities: capabilities(map[wire.Capability]bool{wire.Capability_CAPABILITY_LEARN: is[framework.Learner](h.rule)})}
}

func (h ruleHandler) handle(ctx context.Context, call *wire.Call) (*wire.Reply, error) {
	switch call := call.Call.(type) {
	case *wire.Call_Branch:
		node := call.Branch.Native()
		if call.Branch.CanProbe {
			node.Probe = h.probe
		}
		split, err := h.rule.Branch(ctx, node)
		return &wire.Reply{Reply: &wire.Reply_Split{Split: wire.SplitOf(split)}}, err
	case *wire.Call_Learn:
		h.rule.(framework.Learner).Learn(call.Learn.Decision.Native(), call.Learn.Distance, call.Learn.Gain)
		return done(), nil
	}
	return nil, errUnknownCall
}

func (h ruleHandler) probe(_ context.Context, splits []framework.Split, pivots int) ([]framework.Gains, error) {
	returned, err := h.host.ask(&wire.Callback{Callback: &wire.Callback_Probe{Probe: &wire.Probe{
		Splits: wire.Map(splits, wire.SplitOf), Pivots: int64(pivots),
	}}})
	return wire.Map(returned.GetGains(), func(g *wire.Gains) framework.Gains { return framework.Gains{Down: g.Down, Up: g.Up} }), err
}
