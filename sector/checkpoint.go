package sector

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/packed"
)

const stateFormat, stateVersion = "bp-sector-search", 1

// withPairs follows the objective in the checkpoint of a search that may branch on pairs.
const withPairs = " with pairs"

// state wraps the framework's checkpoints in the problem that they belong to, and for [Center] in the state of the bisection.
type state struct {
	framework.Checkpoints
	objective Objective
	// search and distances are the parts of the checkpoint that is resumed, or nil.
	search, distances []byte
	// bisection is nil, or writes the distances of the next checkpoint.
	bisection func(*packed.Writer)
	// hasPairs says that the checkpoint that is resumed may have branches on pairs, and model is that of the running search.
	hasPairs bool
	model    *Model
}

func openState(in *Instance, objective Objective, given framework.Checkpoints) (*state, error) {
	s := &state{Checkpoints: given, objective: objective}
	if s.Resume != nil || s.Save != nil {
		s.Key += in.fingerprint()
	}
	if s.Resume == nil {
		return s, nil
	}
	r, err := packed.Open(s.Resume, stateFormat, stateVersion)
	if err == nil {
		if r.Text() != s.Key {
			r.Fail(errors.New("it belongs to another instance, or to other capacities, other rules or another number of sectors"))
		}
		var saved string
		saved, s.hasPairs = strings.CutSuffix(r.Text(), withPairs)
		if saved != string(objective) {
			r.Fail(fmt.Errorf("it belongs to the objective %s, not %s", saved, objective))
		}
		s.distances, s.search = r.Bytes(), r.Bytes()
		err = r.Close()
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", framework.ErrCheckpoint, err)
	}
	return s, nil
}

// forSearch returns the settings of one call of the framework.
func (s *state) forSearch(resume []byte) framework.Checkpoints {
	inner := framework.Checkpoints{Key: s.Key, Resume: resume, Every: s.Every}
	if s.Save != nil {
		inner.Save = func(search []byte) {
			w, distances := packed.Start(stateFormat, stateVersion), &packed.Writer{}
			if s.bisection != nil {
				s.bisection(distances)
			}
			w.Text(s.Key)
			objective := string(s.objective)
			if s.model.pricesPairs.Load() {
				objective += withPairs
			}
			w.Text(objective)
			w.Bytes(distances.Data)
			w.Bytes(search)
			s.Save(w.Seal())
		}
	}
	return inner
}

// patient returns a context that ends a little after ctx if there is a checkpoint, so that even a very short run reports what that holds.
func (s *state) patient(ctx context.Context) context.Context {
	if s.Resume == nil {
		return ctx
	}
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	context.AfterFunc(ctx, func() { time.AfterFunc(400*time.Millisecond, cancel) })
	return later
}

// fingerprint hashes all that bears on covers and their costs. Checkpoints hold it, so it must not change.
func (in *Instance) fingerprint() string {
	hash, w := sha256.New(), &packed.Writer{}
	flush := func() { hash.Write(w.Data); w.Data = w.Data[:0] }
	number := func(d Decimal) {
		w.Word(d.digits)
		w.Int(int(d.exponent))
		w.Bool(d.negative)
		if len(w.Data) > 1<<16 {
			flush()
		}
	}
	w.Int(in.MaxSectors)
	w.Bool(in.Directed)
	w.Text(string(in.Metric))
	packed.WriteList(w, in.Resources, func(r Resource) { number(r.Capacity) })
	packed.WriteList(w, in.Vertices, func(v Vertex) {
		packed.WriteList(w, v.Demand, number)
		if in.Metric != "" {
			number(v.X)
			number(v.Y)
		}
	})
	packed.WriteList(w, in.Arcs, func(a Arc) { w.Int(a.From); w.Int(a.To); number(a.Length) })
	packed.WriteList(w, in.Distances, func(row []Decimal) { packed.WriteList(w, row, number) })
	if in.hasRules() || in.hasWeights() {
		w.Bool(in.Partition)
		w.Int(in.MinSectors)
		w.Bool(in.MaxRadius != nil)
		if in.MaxRadius != nil {
			number(*in.MaxRadius)
		}
		packed.WriteList(w, in.Resources, func(r Resource) { number(r.Minimum) })
		packed.WriteList(w, in.Vertices, func(v Vertex) { w.Int(int(v.Center)); number(v.weight()) })
	}
	flush()
	return hex.EncodeToString(hash.Sum(nil))
}

// AppendColumn implements [framework.ColumnCodec].
func (m *Model) AppendColumn(data []byte, _ int, s Sector) []byte {
	w := packed.Writer{Data: data}
	writeSector(&w, s)
	return w.Data
}

// ParseColumn implements [framework.ColumnCodec].
func (m *Model) ParseColumn(data []byte, _ int) (Sector, error) {
	r := packed.Reader{Data: data}
	s := readSector(&r)
	return s, r.Close()
}

func writeSector(w *packed.Writer, s Sector) {
	last := 0
	w.Int(s.Center)
	packed.WriteList(w, s.Vertices, func(v int) { w.Int(v - last); last = v })
	w.Bool(s.padded != 0)
	if s.padded != 0 {
		w.Float(s.padded)
	}
}

func readSector(r *packed.Reader) Sector {
	last := 0
	s := Sector{Center: r.Int(), Vertices: packed.ReadList(r, func() int { last += r.Int(); return last })}
	if r.Bool() {
		s.padded = r.Float()
	}
	return s
}

// appendTo writes the bisection as it was when its last step began.
func (d *distanceSearch) appendTo(w *packed.Writer) {
	w.Float(d.limit)
	w.Float(d.bound)
	w.Float(d.trial)
	w.Int(d.nextID)
	done, _ := json.Marshal(d.done) // as in the framework, statistics prove nothing
	w.Bytes(done)
	packed.WriteList(w, sectorsOf(d.solution), func(s Sector) { writeSector(w, s) })
}

// begin takes up the checkpoint and the starting cover, if there are any.
func (d *distanceSearch) begin(limit float64) error {
	d.limit = limit
	if d.saved.Resume != nil {
		r := &packed.Reader{Data: d.saved.distances}
		if r.Float() != limit {
			r.Fail(errors.New("it was made with another cutoff"))
		}
		d.bound, d.trial, d.nextID, d.resumed = r.Float(), r.Float(), r.Int(), d.saved.search
		if done := r.Bytes(); len(done) > 0 {
			r.Fail(json.Unmarshal(done, &d.done))
		}
		d.done.Effort = 0
		if cover := packed.ReadList(r, func() Sector { return readSector(r) }); cover != nil && r.Require(!math.IsNaN(d.bound)) {
			r.Fail(d.admit(cover, "checkpoint"))
		}
		if err := r.Close(); err != nil {
			return fmt.Errorf("%w: %w", framework.ErrCheckpoint, err)
		}
	}
	if start := d.settings.Start; start != nil {
		if err := d.admit(sectorsOf(*start), "start"); err != nil {
			return fmt.Errorf("the starting solution: %w", err)
		}
	}
	return nil
}

func (d *distanceSearch) admit(cover []Sector, source string) error {
	_, err := d.verifier.Verify(Center, cover)
	if err == nil {
		d.keep(cover, d.limit, source)
	}
	return err
}
