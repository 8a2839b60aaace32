package branching

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
)

// Strong tries the most promising candidates on the restricted master, without pricing, and takes the one whose
// children gain most. Half of them are chosen by pseudo-cost; the others are untried ones from each family in turn.
func Strong() framework.Component[framework.BranchingRule] {
	return framework.DefineWith("strong", "try candidates on the restricted master, and take the best",
		strongSettings{Candidates: framework.Tune("cands", 30)},
		func(s strongSettings) (framework.BranchingRule, error) {
			if s.Candidates < 1 {
				return nil, fmt.Errorf("candidates is %d; it must be at least 1", s.Candidates)
			}
			return &strong{strongSettings: s}, nil
		})
}

type strongSettings struct {
	Candidates int `param:"candidates" help:"the most candidates that are tried at a node"`
}

type strong struct {
	strongSettings
	// probed holds what the probes showed, and real what the children did.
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
	splits := make([]framework.Split, len(tried))
	for k, c := range tried {
		splits[k] = c.Split()
	}
	gains, err := node.Probe(ctx, splits)
	if err != nil {
		return framework.Split{}, err
	}
	best, most := 0, -1.0
	for k, g := range gains {
		down, up := distances(tried[k])
		s.probed.add(tried[k].Quantity, framework.AtMost, g.Down/down)
		s.probed.add(tried[k].Quantity, framework.AtLeast, g.Up/up)
		bias := 1.0
		if f := tried[k].Quantity.Family; f == "x" {
			bias = framework.Tune("biasx", 1.0)
		} else if f == "within" {
			bias = framework.Tune("biasw", 1.0)
		}
		if score := bias * product(g); score > most {
			best, most = k, score
		}
	}
	return splits[best], nil
}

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
			k, families = len(families), append(families, nil)
		}
		families[k] = append(families[k], rated{c, c.Fractionality()})
	}
	for _, list := range append(families, known) {
		slices.SortStableFunc(list, func(a, b rated) int { return cmp.Compare(b.score, a.score) })
	}
	size := min(s.Candidates, len(node.Candidates))
	if math.IsInf(node.Room, 1) {
		size = min(size, s.Candidates)
	}
	var list []framework.Candidate
	take := func(from *[]rated) {
		if len(*from) > 0 && len(list) < size {
			list, *from = append(list, (*from)[0].Candidate), (*from)[1:]
		}
	}
	for range int(float64(size) * framework.Tune("known", 0.5)) {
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
