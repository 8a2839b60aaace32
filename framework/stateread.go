package framework

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/packed"
)

// stateReader mirrors stateWriter.
type stateReader struct {
	*packed.Reader
	*store
	families  []string
	columns   []*column
	fixings   []*fixing
	snapshots []*snapshot
	// paths[0] is that of the root.
	paths []*path
	// nearby holds, for a path, the start of some node below it, which a bare node there can borrow.
	nearby map[*path]*snapshot
}

func (st *store) decode(in *packed.Reader) (*state, error) {
	r := &stateReader{Reader: in, store: st, paths: []*path{nil}, nearby: map[*path]*snapshot{}}
	if r.Text() != st.Key || !bytes.Equal(r.Bytes(), st.fingerprint()) {
		r.Fail(errors.New("it belongs to another problem"))
	}
	if r.Float() != st.cutoff {
		r.Fail(errors.New("it was made with another cutoff"))
	}
	x := &state{closedBound: r.Float(), rootBound: r.Float(), costStep: r.Float(), lastID: r.Int()}
	if stats := r.Bytes(); len(stats) > 0 {
		r.Fail(json.Unmarshal(stats, &x.stats))
	}
	x.rootDuals, x.requirements = packed.ReadList(in, r.Float), packed.ReadList(in, r.Text)
	x.best.statics = packed.ReadList(in, r.Float)
	x.best.uses = packed.ReadList(in, func() use { return use{r.column(), r.Float()} })
	x.nodes = packed.ReadList(in, r.node)
	r.Require(!math.IsNaN(x.closedBound) && noneOr(x.rootDuals, len(st.Rows)))
	return x, r.Close()
}

func noneOr[T any](items []T, length int) bool { return items == nil || len(items) == length }

// shared reads a reference, and the thing itself if it is new.
func shared[T any](r *stateReader, known *[]T, read func() T) T {
	if number := r.Below(len(*known) + 1); number > 0 {
		return (*known)[number-1]
	}
	thing := read()
	*known = append(*known, thing)
	return thing
}

func (r *stateReader) node() node {
	n := node{id: r.Int()}
	n.parent, n.bound, n.distance, n.plain, n.path = n.id-r.Int(), r.Float(), r.Float(), r.Bool(), r.path()
	r.Require(!math.IsNaN(n.bound) && (n.parent < 0) == (n.path == nil))
	if !r.Bool() {
		p := n.path
		for p != nil && r.nearby[p] == nil {
			p = p.before
		}
		if n.start = r.nearby[p]; n.start == nil {
			n.start = &snapshot{}
		}
		return n
	}
	n.cuts, n.fixings = packed.ReadList(r.Reader, r.decision), packed.ReadList(r.Reader, r.fixing)
	n.start = shared(r, &r.snapshots, r.snapshot)
	r.Require(noneOr(n.fixings, len(r.Blocks)))
	for p, loan := n.path, n.start.withoutBasis(); r.nearby[p] == nil; p = p.before {
		if r.nearby[p] = loan; p == nil {
			break
		}
	}
	return n
}

func (r *stateReader) path() *path {
	p := r.paths[r.Below(len(r.paths))]
	for _, d := range packed.ReadList(r.Reader, r.decision) {
		p = p.then(d)
		r.paths = append(r.paths, p)
	}
	return p
}

func (r *stateReader) decision() Decision {
	d := Decision{Quantity: Quantity{shared(r, &r.families, r.Text), r.Int(), r.Int()}, Sense: Exactly}
	if below, above := r.Bool(), r.Bool(); !above {
		d.Sense = AtLeast
	} else if !below {
		d.Sense = AtMost
	}
	if d.Bound = r.Int(); !r.knows(d.Quantity) {
		r.Fail(fmt.Errorf("the model has no quantity %v", d.Quantity))
	}
	return d
}

func (r *stateReader) fixing() *fixing {
	return shared(r, &r.fixings, func() *fixing {
		return &fixing{closed: r.Bool(), needed: r.Bool(), excluded: IndexSet{packed.ReadList(r.Reader, r.Word)}}
	})
}

func (r *stateReader) snapshot() *snapshot {
	position := func() lp.Position { return lp.Position(r.Below(3)) }
	s := &snapshot{columns: packed.ReadList(r.Reader, r.column)}
	s.basic = r.Below(len(s.columns) + 1)
	s.statics, s.rows = packed.ReadList(r.Reader, position), packed.ReadList(r.Reader, position)
	s.center, s.measured = packed.ReadList(r.Reader, r.Float), packed.ReadList(r.Reader, r.decision)
	s.abandoned, s.settled = r.Bool(), r.Bool()
	rows := len(r.Rows) + len(s.measured) + 1 + len(r.Blocks)
	r.Require(noneOr(s.statics, len(r.Statics)) && noneOr(s.rows, rows) && noneOr(s.center, rows))
	return s
}

func (r *stateReader) column() *column {
	return shared(r, &r.columns, func() (c *column) {
		if block, data := r.Below(len(r.Blocks)), r.Bytes(); r.Require(true) {
			var err error
			c, err = r.parseColumn(data, block)
			r.Fail(err)
		}
		return c
	})
}
