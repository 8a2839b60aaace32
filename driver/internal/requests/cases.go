package requests

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/format"
)

// Format stands in the first line of a recording of requests.
const Format = "bp-requests/1"

// Origin is all that a model was made from. A recording starts with it, so a replay needs no other file.
type Origin struct {
	Program string `json:"program"`
	// File is the name of the instance's file, without its folder, and Data its bytes.
	File string `json:"file"`
	Data []byte `json:"data"`
	// Options are the problem's own.
	Options map[string]any `json:"options"`
	// Others holds the bytes of the further files that the instance is read from, by the paths that they had.
	Others map[string][]byte `json:"others,omitempty"`
}

// Cases implements [pricing.Cases] for the requests of a model.
type Cases[P, C any] struct {
	// Model and Origin are needed to audit and to record, and Load to replay.
	Model  framework.Model[P, C]
	Origin func() (Origin, error)
	Load   func(Origin) (framework.Model[P, C], error)

	// posed maps each problem of the search to the request that it was last made from.
	posed sync.Map
}

// AfterProblem is the hook of that name in [framework.Settings].
func (cs *Cases[P, C]) AfterProblem(request *framework.Request, p *P) {
	cs.posed.Store(p, request.Clone())
}

// Of implements [pricing.Cases].
func (cs *Cases[P, C]) Of(p *P) pricing.Case[P, C] {
	request, _ := cs.posed.Load(p)
	return NewCase(cs.Model, request.(*framework.Request))
}

// NewEncoder implements [pricing.Cases].
func (cs *Cases[P, C]) NewEncoder() pricing.Encoder[P, C] { return encoder[P, C]{cs} }

// NewDecoder implements [pricing.Cases].
func (cs *Cases[P, C]) NewDecoder() pricing.Decoder[P, C] { return &decoder[P, C]{load: cs.Load} }

// line is a line of JSON in a recording. It has either the first two fields or the others.
type line[C any] struct {
	Format  string   `json:"format,omitempty"`
	Origin  *Origin  `json:"origin,omitempty"`
	Request *request `json:"request,omitempty"`
	// Witnesses are columns that refuted an oracle's answer to the request.
	Witnesses []C `json:"witnesses,omitempty"`
}

// request is a [framework.Request]. Hasty is left out: a replay compares oracles on whole proofs.
type request struct {
	Block      int       `json:"block"`
	CostWeight float64   `json:"cost_weight"`
	Duals      []float64 `json:"duals"`
	// Cutoff is nil for −Inf.
	Cutoff     *float64   `json:"cutoff"`
	Limits     []limit    `json:"limits,omitempty"`
	Pairs      []pair     `json:"pairs,omitempty"`
	Excluded   []int      `json:"excluded,omitempty"`
	Quantities []quantity `json:"quantities,omitempty"`
}

type limit struct {
	Variable int     `json:"variable"`
	Lower    float64 `json:"lower"`
	// Upper is nil for +Inf.
	Upper *float64 `json:"upper"`
}

type pair struct {
	I        int  `json:"i"`
	J        int  `json:"j"`
	Together bool `json:"together"`
}

type quantity struct {
	Family string  `json:"family"`
	I      int     `json:"i"`
	J      int     `json:"j"`
	Dual   float64 `json:"dual"`
}

type encoder[P, C any] struct{ cases *Cases[P, C] }

func (e encoder[P, C]) Header() (any, error) {
	origin, err := e.cases.Origin()
	return line[C]{Format: Format, Origin: &origin}, err
}

func (e encoder[P, C]) Encode(given pricing.Case[P, C]) (shared []any, _ any) {
	c := given.(Case[P, C])
	r := c.request
	stored := &request{Block: r.Block, CostWeight: r.CostWeight, Duals: r.Duals, Cutoff: result.Figure(r.Cutoff)}
	stored.Excluded = slices.Collect(r.Excluded.All())
	for _, l := range r.Limits {
		stored.Limits = append(stored.Limits, limit{l.Variable, l.Lower, result.Figure(l.Upper)})
	}
	for _, p := range r.Pairs {
		stored.Pairs = append(stored.Pairs, pair(p))
	}
	for _, q := range r.Quantities {
		stored.Quantities = append(stored.Quantities, quantity{q.Quantity.Family, q.Quantity.I, q.Quantity.J, q.Dual})
	}
	return nil, line[C]{Request: stored, Witnesses: c.witnesses}
}

type decoder[P, C any] struct {
	load   func(Origin) (framework.Model[P, C], error)
	model  framework.Model[P, C]
	master framework.Master
	// anew says that no case of the model has been returned yet.
	anew bool
}

func (d *decoder[P, C]) Decode(text []byte) (_ pricing.Case[P, C], anew bool, _ error) {
	var l line[C]
	err := format.DecodeLine(text, &l)
	switch {
	case l.Format != "" && l.Format != Format:
		return nil, false, fmt.Errorf("its format is %.40q, not %q", l.Format, Format)
	case d.model == nil && l.Format == "":
		return nil, false, fmt.Errorf(`it does not start with the format %q; make one with --record`, Format)
	case err != nil:
		return nil, false, err
	case l.Format != "" && l.Origin != nil: // This is also where two recordings were joined.
		return nil, false, d.start(*l.Origin)
	case l.Request == nil:
		return nil, false, errors.New(`expected an object with the key "request", or with "format" and "origin"`)
	}
	c, err := d.caseOf(l)
	if err != nil {
		return nil, false, fmt.Errorf("request: %w", err)
	}
	anew, d.anew = d.anew, false
	return c, anew, nil
}

func (d *decoder[P, C]) start(origin Origin) error {
	model, err := d.load(origin)
	if err != nil {
		return err
	}
	d.model, d.master, d.anew = model, model.Master(), true
	return nil
}

// caseOf checks what the master can tell of a request. The model shows the other faults, by failing to make the problem.
func (d *decoder[P, C]) caseOf(l line[C]) (c Case[P, C], err error) {
	stored, rows := l.Request, len(d.master.Rows)
	const maxVariable = 1 << 28
	outside := func(index, size int) bool { return index < 0 || index >= size }
	switch {
	case outside(stored.Block, len(d.master.Blocks)):
		return c, fmt.Errorf("the model has no block %d", stored.Block)
	case len(stored.Duals) != rows:
		return c, fmt.Errorf("it has %d duals for %d rows", len(stored.Duals), rows)
	case slices.ContainsFunc(stored.Excluded, func(v int) bool { return outside(v, maxVariable) }):
		return c, errors.New("an excluded variable is out of range")
	case slices.ContainsFunc(stored.Pairs, func(p pair) bool { return outside(p.I, rows) || outside(p.J, rows) }):
		return c, errors.New("a pair names a row that the model lacks")
	}
	r := &framework.Request{Block: stored.Block, CostWeight: stored.CostWeight, Duals: stored.Duals, Cutoff: valueOr(stored.Cutoff, math.Inf(-1))}
	r.Excluded = r.Excluded.With(stored.Excluded...)
	for _, l := range stored.Limits {
		r.Limits = append(r.Limits, framework.Limit{Variable: l.Variable, Lower: l.Lower, Upper: valueOr(l.Upper, math.Inf(1))})
	}
	for _, p := range stored.Pairs {
		r.Pairs = append(r.Pairs, framework.Pair(p))
	}
	for _, q := range stored.Quantities {
		r.Quantities = append(r.Quantities, framework.PricedQuantity{Quantity: framework.Quantity{Family: q.Family, I: q.I, J: q.J}, Dual: q.Dual})
	}
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the model cannot make a problem of it: %v", cause)
		}
	}()
	c = NewCase(d.model, r, l.Witnesses...)
	c.Problem()
	return c, nil
}

func valueOr(figure *float64, none float64) float64 {
	if figure == nil {
		return none
	}
	return *figure
}
