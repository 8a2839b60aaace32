package cases

import (
	"errors"
	"fmt"
	"math"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

// decoder reads the lines of a recording.
type decoder struct {
	// format is that of the lines at hand, or "" before the first.
	format    string
	spans     [][]float64
	resources *resources
	// blanks holds, for each tree, a problem with only what never changes.
	blanks []sector.Problem
	// trees holds the tree that the oracles know for each centre.
	trees map[int]*sector.Tree
}

// Decode asks for new oracles when a centre's tree changes, as it does between the steps
// of the center objective: an oracle may rely on each centre having one tree.
func (r *decoder) Decode(text []byte) (_ Case, anew bool, _ error) {
	p, err := r.parse(text)
	if p == nil || err != nil {
		return nil, false, err
	}
	known := r.trees[p.Tree.Center()]
	anew = r.trees == nil || known != nil && known != p.Tree
	if anew {
		r.trees = map[int]*sector.Tree{}
	}
	r.trees[p.Tree.Center()] = p.Tree
	return problemCase{p}, anew, nil
}

func decode(text []byte) (l line, _ error) {
	err := format.DecodeLine(text, &l)
	parts := 0
	for _, given := range []bool{l.Format != "", l.Resources != nil, l.Spans != nil, l.Tree != nil, l.Problem != nil} {
		if given {
			parts++
		}
	}
	switch {
	case errors.Is(err, format.ErrNoObject) || err == nil && parts != 1:
		return l, errors.New(`expected one object with one of the keys "format", "resources", "spans", "tree" and "problem"`)
	case err == nil && format.HasNullItem(text):
		return l, errors.New("a list holds null")
	}
	return l, err
}

// parse returns nil for a line that holds no problem.
func (r *decoder) parse(text []byte) (*sector.Problem, error) {
	l, err := decode(text)
	switch {
	case l.Format != "" && l.Format != Format && l.Format != secondFormat:
		return nil, fmt.Errorf("its format is %.40q, not %q or %q", l.Format, Format, secondFormat)
	case r.format == "" && l.Format == "":
		return nil, fmt.Errorf(`it does not start with {"format":%q}; make one with bp --record`, Format)
	case err != nil:
		return nil, err
	case l.Format != "": // also where two recordings were joined
		r.format, r.resources, r.spans, r.blanks = l.Format, nil, nil, nil
		return nil, nil
	case l.Spans != nil:
		r.spans, err = l.Spans.build()
		return nil, err
	case l.Resources != nil:
		r.resources = l.Resources
		return nil, l.Resources.check()
	case l.Tree != nil:
		return nil, r.addTree(l.Tree)
	}
	return r.complete(l.Problem)
}

func (r *decoder) addTree(t *tree) error {
	if r.resources == nil {
		return errors.New("a tree comes before the resources")
	}
	built, err := t.build(r.resources)
	if err != nil {
		return fmt.Errorf("tree: %w", err)
	}
	r.blanks = append(r.blanks, sector.Problem{Tree: built, Demand: r.resources.Demand, Capacity: r.resources.Capacity})
	return nil
}

func (r *decoder) complete(posed *problem) (*sector.Problem, error) {
	if posed.Tree == nil || *posed.Tree < 0 || *posed.Tree >= len(r.blanks) {
		return nil, fmt.Errorf("problem: its tree is none of the %d before it", len(r.blanks))
	}
	p := r.blanks[*posed.Tree]
	p.Profit, p.Penalty, p.Forced, p.Forbidden, p.Cutoff = posed.Profit, posed.Penalty, posed.Forced, posed.Forbidden, math.Inf(-1)
	if posed.Cutoff != nil {
		p.Cutoff = *posed.Cutoff
	}
	for i, t := range posed.Triples {
		if !t.fits(p.Tree) {
			return nil, fmt.Errorf("problem: triples[%d] needs a penalty above 0, and three nodes that are distinct or -1", i)
		}
		p.Triples = append(p.Triples, sector.Triple{Nodes: [3]int32(t.Nodes), Penalty: t.Penalty})
	}
	if err := r.addRules(posed, &p); err != nil {
		return nil, fmt.Errorf("problem: %w", err)
	}
	if err := checkProblem(&p); err != nil {
		return nil, fmt.Errorf("problem: %w", err)
	}
	return &p, nil
}

// addRules gives a problem the parts that only the second version has.
func (r *decoder) addRules(posed *problem, p *sector.Problem) error {
	if r.format != secondFormat && (posed.Minimum != nil || posed.Pairs != nil || posed.SpanWeight != nil) {
		return fmt.Errorf("only %s has minimum, pairs and span_weight", secondFormat)
	}
	p.Minimum = posed.Minimum
	for i, parted := range posed.Pairs {
		if !parted.fits(p.Tree) {
			return fmt.Errorf("pairs[%d] needs a penalty above 0, and two distinct nodes", i)
		}
		p.Pairs = append(p.Pairs, sector.Pair{Nodes: [2]int32(parted.Nodes), Penalty: parted.Penalty})
	}
	if posed.SpanWeight == nil {
		return nil
	}
	if len(r.spans) == 0 {
		return errors.New("it has a span_weight, but no spans come before it")
	}
	p.Span, p.SpanWeight = r.spans, *posed.SpanWeight
	return nil
}
