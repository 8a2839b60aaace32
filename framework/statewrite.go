package framework

import (
	"crypto/sha256"
	"encoding/json"
	"slices"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/packed"
)

// detailBytes is the size of a state from which on its nodes are saved bare, with their decisions and bound alone.
// That keeps saving cheap however many nodes are open, and loses no proof.
var detailBytes = 4 << 20

// stateWriter writes what nodes share only once: 0 and the thing itself at first, and its number from then on.
type stateWriter struct {
	*packed.Writer
	*store
	families  map[string]int
	columns   map[*column]int
	fixings   map[*fixing]int
	snapshots map[*snapshot]int
	paths     int32
	scratch   []byte
}

func (st *store) encode(x *state) []byte {
	st.written++
	w := &stateWriter{
		Writer: packed.Start(stateFormat, stateVersion), store: st,
		families: map[string]int{}, columns: map[*column]int{}, fixings: map[*fixing]int{}, snapshots: map[*snapshot]int{},
	}
	w.Text(st.Key)
	w.Bytes(st.fingerprint())
	w.Float(st.cutoff)
	w.Float(x.closedBound)
	w.Float(x.rootBound)
	w.Float(x.costStep)
	w.Int(x.lastID)
	stats, _ := json.Marshal(x.stats) // fails only for an Effort that is not finite, and statistics prove nothing
	w.Bytes(stats)
	packed.WriteList(w.Writer, x.rootDuals, w.Float)
	packed.WriteList(w.Writer, x.requirements, w.Text)
	packed.WriteList(w.Writer, x.best.statics, w.Float)
	packed.WriteList(w.Writer, x.best.uses, func(u use) {
		w.column(u.column)
		w.Float(u.weight)
	})
	packed.WriteList(w.Writer, x.nodes, w.node)
	return w.Seal()
}

// fingerprint tells masters apart, as far as a wrong key would matter most.
func (p *program) fingerprint() []byte {
	w := &packed.Writer{}
	w.Float(p.sign * p.Unit)
	w.Int(p.MaxColumns)
	packed.WriteList(w, p.Rows, func(row Row) { w.Float(row.bounds().Lower); w.Float(row.bounds().Upper) })
	packed.WriteList(w, p.Blocks, func(b Block) { w.Int(b.Min); w.Int(b.Max) })
	packed.WriteList(w, p.Statics, func(s Static) { w.Float(s.Cost); w.Float(s.Lower); w.Float(s.Upper); w.Bool(s.Integer) })
	sum := sha256.Sum256(w.Data)
	return sum[:]
}

// isNew writes a reference, and reports whether the thing must follow it.
func isNew[T comparable](w *stateWriter, numbers map[T]int, thing T) bool {
	number := numbers[thing]
	if w.Int(number); number == 0 {
		numbers[thing] = len(numbers) + 1
	}
	return number == 0
}

func (w *stateWriter) node(n node) {
	w.Int(n.id)
	w.Int(n.id - n.parent)
	w.Float(n.bound)
	w.Float(n.distance)
	w.Bool(n.plain)
	w.path(n.path)
	detailed := len(w.Data) < detailBytes
	if w.Bool(detailed); detailed {
		packed.WriteList(w.Writer, n.cuts, w.decision)
		packed.WriteList(w.Writer, n.fixings, w.fixing)
		w.snapshot(n.start)
	}
}

// path writes the number of its longest part that is written already, and the decisions after that.
func (w *stateWriter) path(p *path) {
	fresh := make([]*path, 0, 8)
	for ; p != nil && p.saved.checkpoint != w.written; p = p.before {
		fresh = append(fresh, p)
	}
	if p == nil {
		w.Int(0)
	} else {
		w.Int(int(p.saved.number))
	}
	w.Int(len(fresh))
	for _, p := range slices.Backward(fresh) {
		w.paths++
		p.saved.checkpoint, p.saved.number = w.written, w.paths
		w.decision(p.Decision)
	}
}

func (w *stateWriter) decision(d Decision) {
	if isNew(w, w.families, d.Quantity.Family) {
		w.Text(d.Quantity.Family)
	}
	w.Int(d.Quantity.I)
	w.Int(d.Quantity.J)
	w.Bool(d.Sense != AtMost)
	w.Bool(d.Sense != AtLeast)
	w.Int(d.Bound)
}

// fixing leaves out a list of columns, which the node can make again.
func (w *stateWriter) fixing(f *fixing) {
	if isNew(w, w.fixings, f) {
		w.Bool(f.closed)
		w.Bool(f.needed)
		packed.WriteList(w.Writer, f.excluded.words, w.Word)
	}
}

func (w *stateWriter) snapshot(s *snapshot) {
	if !isNew(w, w.snapshots, s) {
		return
	}
	position := func(at lp.Position) { w.Int(int(at)) }
	packed.WriteList(w.Writer, s.columns, w.column)
	w.Int(s.basic)
	packed.WriteList(w.Writer, s.statics, position)
	packed.WriteList(w.Writer, s.rows, position)
	packed.WriteList(w.Writer, s.center, w.Float)
	packed.WriteList(w.Writer, s.measured, w.decision)
	w.Bool(s.abandoned)
	w.Bool(s.settled)
}

func (w *stateWriter) column(c *column) {
	if isNew(w, w.columns, c) {
		w.Int(c.block)
		w.scratch = w.appendColumn(w.scratch[:0], c)
		w.Bytes(w.scratch)
	}
}
