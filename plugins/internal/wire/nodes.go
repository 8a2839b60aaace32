package wire

import "github.com/branchprice/bp/framework"

func quantityOf(q framework.Quantity) *Quantity {
	return &Quantity{Family: q.Family, I: int64(q.I), J: int64(q.J)}
}

func (m *Quantity) native() framework.Quantity {
	return framework.Quantity{Family: m.GetFamily(), I: int(m.GetI()), J: int(m.GetJ())}
}

// SplitOf converts a split.
func SplitOf(s framework.Split) *Split {
	return &Split{Quantity: quantityOf(s.Quantity), Below: int64(s.Below)}
}

// Native converts a split.
func (m *Split) Native() framework.Split {
	return framework.Split{Quantity: m.GetQuantity().native(), Below: int(m.GetBelow())}
}

// DecisionOf converts a decision.
func DecisionOf(d framework.Decision) *Decision {
	return &Decision{Quantity: quantityOf(d.Quantity), AtMost: d.Sense == framework.AtMost, Bound: int64(d.Bound)}
}

// Native converts a decision.
func (m *Decision) Native() framework.Decision {
	d := framework.Decision{Quantity: m.GetQuantity().native(), Sense: framework.AtLeast, Bound: int(m.GetBound())}
	if m.GetAtMost() {
		d.Sense = framework.AtMost
	}
	return d
}

// NodeOf converts a node.
func NodeOf(n *framework.Node) *Node {
	return &Node{
		Depth: int64(n.Depth), Decisions: Map(n.Decisions, DecisionOf), Room: n.Room, CanProbe: n.Probe != nil,
		Candidates: Map(n.Candidates, func(c framework.Candidate) *Candidate {
			return &Candidate{Quantity: quantityOf(c.Quantity), Value: c.Value}
		}),
	}
}

// Native converts a node, without its Probe.
func (m *Node) Native() *framework.Node {
	return &framework.Node{
		Depth: int(m.Depth), Decisions: Map(m.Decisions, (*Decision).Native), Room: m.Room,
		Candidates: Map(m.Candidates, func(c *Candidate) framework.Candidate {
			return framework.Candidate{Quantity: c.Quantity.native(), Value: c.Value}
		}),
	}
}
