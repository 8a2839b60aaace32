package branching

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/branchprice/bp/framework"
)

// Strong tries the most promising candidates on the restricted master, without pricing, and takes the candidate whose children
// gain most. Half of the tried candidates are chosen by pseudo-cost. The others are untried candidates from each family in turn.
func Strong() framework.Component[framework.BranchingRule] {
	return framework.DefineWith("strong", "try candidates on the restricted master, and take the best",
		strongSettings{Candidates: 16},
		func(s strongSettings) (framework.BranchingRule, error) {
			if s.Candidates < 1 {
				return nil, fmt.Errorf("candidates is %d; it must be at least 1", s.Candidates)
			}
			return &strong{strongSettings: s}, nil
		}).In(framework.Recommended)
}

type strongSettings struct {
	Candidates int `param:"candidates" help:"the most candidates that are tried at a node"`
}

type strong struct {
	strongSettings
	// probed holds the gains that the probes showed, and real holds the gains of the children that were solved.
	probed history
	real   pseudoCost
}

func (s *strong) Learn(decision framework.Decision, distance, gain float64) {
	s.real.Learn(decision, distance, gain)
}

func (s *strong) Branch(ctx context.Context, node *framework.Node) (framework.Split, error) {
	if node.Probe == nil || len(node.Candidates) == 1 {
		return s.real.Branch(ctx, node)
	}
	tried := s.shortlist(node)
	if len(tried) <= finalists {
		return s.rank(ctx, node, tried, finalPivots, true)
	}
	if _, err := s.rank(ctx, node, tried, quickPivots, true); err != nil {
		return framework.Split{}, err
	}
	return s.rank(ctx, node, tried[:finalists], finalPivots, false)
}

const (
	// Every candidate gets quickPivots pivots, and then the best finalists get finalPivots.
	quickPivots = 15
	finalPivots = 300
	finalists   = 4
	// variableDiscount lowers the score of a single variable. Pricing undoes more of a variable's gain than
	// of a sum's gain, because it easily finds columns that differ in one variable.
	variableDiscount = 0.7
)

// rank sorts candidates by what probes of so many pivots show, and returns the best one's split.
func (s *strong) rank(ctx context.Context, node *framework.Node, candidates []framework.Candidate, pivots int, learn bool) (framework.Split, error) {
	splits := make([]framework.Split, len(candidates))
	for k, c := range candidates {
		splits[k] = c.Split()
	}
	gains, err := node.Probe(ctx, splits, pivots)
	if err != nil {
		return framework.Split{}, err
	}
	scores := make(map[framework.Quantity]float64, len(gains))
	for k, g := range gains {
		q := candidates[k].Quantity
		if learn {
			down, up := distances(candidates[k])
			s.probed.add(q, framework.AtMost, g.Down/down)
			s.probed.add(q, framework.AtLeast, g.Up/up)
		}
		scores[q] = product(g)
		if q.Family == framework.VariableFamily {
			scores[q] *= variableDiscount
		}
	}
	slices.SortStableFunc(candidates, func(a, b framework.Candidate) int { return cmp.Compare(scores[b.Quantity], scores[a.Quantity]) })
	return candidates[0].Split(), nil
}

// shortlist returns the candidates to probe.
func (s *strong) shortlist(node *framework.Node) []framework.Candidate {
	type rated struct {
		framework.Candidate
		score float64
	}
	var known []rated
	var families [][]rated
	for _, c := range node.Candidates {
		if s.probed.knows(c.Quantity) {
			known = append(known, rated{c, product(s.probed.predict(c, node.Room))})
			continue
		}
		k := slices.IndexFunc(families, func(f []rated) bool { return f[0].Quantity.Family == c.Quantity.Family })
		if k < 0 {
			k = len(families)
			families = append(families, nil)
		}
		families[k] = append(families[k], rated{c, c.Fractionality()})
	}
	for _, list := range append(families, known) {
		slices.SortStableFunc(list, func(a, b rated) int { return cmp.Compare(b.score, a.score) })
	}
	size := min(s.Candidates, len(node.Candidates))
	var list []framework.Candidate
	take := func(from *[]rated) {
		if len(*from) > 0 && len(list) < size {
			list = append(list, (*from)[0].Candidate)
			*from = (*from)[1:]
		}
	}
	for range size / 2 {
		take(&known)
	}
	for range size {
		for k := range families {
			take(&families[k])
		}
	}
	for range size {
		take(&known)
	}
	return list
}
