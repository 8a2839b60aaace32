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

// stateReader reads what stateWriter writes, in the same order. After the first error, every read returns a zero value.
type stateReader struct {
	*packed.Reader
	store   *store
	program *program

	// These lists hold what has been read so far, by number.
	families  []string
	columns   []*column
	fixings   []*fixing
	snapshots []*snapshot
	// paths[0] is the path of the root.
	paths []*path
	// nearby holds, for a path, the start of some node below the path. A node that was saved without details borrows it.
	nearby map[*path]*snapshot
}

func (st *store) decode(in *packed.Reader) (*state, error) {
	p := st.search.program
	r := &stateReader{Reader: in, store: st, program: p, paths: []*path{nil}, nearby: map[*path]*snapshot{}}
	if r.Text() != st.settings.Key || !bytes.Equal(r.Bytes(), p.fingerprint()) {
		r.Fail(errors.New("it belongs to another problem"))
	}
	if r.Float() != st.search.incumbents.cutoff {
		r.Fail(errors.New("it was made with another cutoff"))
	}
	saved := &state{}
	saved.closedBound = r.Float()
	saved.rootBound = r.Float()
	saved.costStep = r.Float()
	saved.lastID = r.Int()
	if stats := r.Bytes(); len(stats) > 0 {
		r.Fail(json.Unmarshal(stats, &saved.stats))
	}
	saved.rootDuals = packed.ReadList(in, r.Float)
	saved.requirements = packed.ReadList(in, r.Text)
	saved.best.statics = packed.ReadList(in, r.Float)
	saved.best.uses = packed.ReadList(in, func() use { return use{r.column(), r.Float()} })
	saved.nodes = packed.ReadList(in, r.node)
	r.Require(!math.IsNaN(saved.closedBound) && nilOrOfLength(saved.rootDuals, len(p.Rows)))
	return saved, r.Close()
}

func nilOrOfLength[T any](items []T, length int) bool { return items == nil || len(items) == length }

// readShared reads a reference to a value, and the value itself if it is new.
func readShared[T any](r *stateReader, known *[]T, read func() T) T {
	if number := r.Below(len(*known) + 1); number > 0 {
		return (*known)[number-1]
	}
	value := read()
	*known = append(*known, value)
	return value
}

func (r *stateReader) node() node {
	var n node
	n.id = r.Int()
	n.parent = n.id - r.Int()
	n.bound = r.Float()
	n.distance = r.Float()
	n.original = r.Bool()
	n.path = r.path()
	r.Require(!math.IsNaN(n.bound) && n.isRoot() == (n.path == nil))
	if detailed := r.Bool(); !detailed {
		n.start = r.borrowStart(n.path)
		return n
	}
	n.restrictions.cuts = packed.ReadList(r.Reader, r.decision)
	n.restrictions.fixings = packed.ReadList(r.Reader, r.fixing)
	n.start = readShared(r, &r.snapshots, r.snapshot)
	r.Require(nilOrOfLength(n.restrictions.fixings, len(r.program.Blocks)))
	r.lendStart(n.path, n.start.withoutBasis())
	return n
}

// lendStart offers a start to a path and its ancestors, up to the first that has a start already.
func (r *stateReader) lendStart(p *path, start *snapshot) {
	for r.nearby[p] == nil {
		r.nearby[p] = start
		if p == nil {
			return
		}
		p = p.before
	}
}

// borrowStart returns the start that is on offer at the nearest ancestor of a path.
func (r *stateReader) borrowStart(p *path) *snapshot {
	for p != nil && r.nearby[p] == nil {
		p = p.before
	}
	if r.nearby[p] == nil {
		return &snapshot{}
	}
	return r.nearby[p]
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
	var d Decision
	d.Quantity.Family = readShared(r, &r.families, r.Text)
	d.Quantity.I = r.Int()
	d.Quantity.J = r.Int()
	hasLower := r.Bool()
	hasUpper := r.Bool()
	switch {
	case !hasUpper:
		d.Sense = AtLeast
	case !hasLower:
		d.Sense = AtMost
	default:
		d.Sense = Exactly
	}
	d.Bound = r.Int()
	if !r.program.knows(d.Quantity) {
		r.Fail(fmt.Errorf("the model has no quantity %v", d.Quantity))
	}
	return d
}

func (r *stateReader) fixing() *fixing {
	return readShared(r, &r.fixings, func() *fixing {
		f := &fixing{}
		f.closed = r.Bool()
		f.needed = r.Bool()
		f.excluded.words = packed.ReadList(r.Reader, r.Word)
		return f
	})
}

// positionCount is the number of values of lp.Position.
const positionCount = 3

func (r *stateReader) snapshot() *snapshot {
	position := func() lp.Position { return lp.Position(r.Below(positionCount)) }
	s := &snapshot{}
	s.columns = packed.ReadList(r.Reader, r.column)
	s.basic = r.Below(len(s.columns) + 1)
	s.statics = packed.ReadList(r.Reader, position)
	s.rows = packed.ReadList(r.Reader, position)
	s.center = packed.ReadList(r.Reader, r.Float)
	s.measured = packed.ReadList(r.Reader, r.decision)
	s.abandoned = r.Bool()
	s.settled = r.Bool()
	p := r.program
	rows := len(p.Rows) + len(s.measured) + 1 + len(p.Blocks)
	r.Require(nilOrOfLength(s.statics, len(p.Statics)) && nilOrOfLength(s.rows, rows) && nilOrOfLength(s.center, rows))
	return s
}

func (r *stateReader) column() *column {
	return readShared(r, &r.columns, func() *column {
		block := r.Below(len(r.program.Blocks))
		data := r.Bytes()
		if intact := r.Require(true); !intact {
			return nil
		}
		c, err := r.store.parseColumn(data, block)
		r.Fail(err)
		return c
	})
}
