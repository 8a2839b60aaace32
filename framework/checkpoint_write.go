package framework

import (
	"crypto/sha256"
	"encoding/json"
	"slices"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/packed"
)

// detailBytes is the size of a state from which on its nodes are saved with their decisions and their bound alone.
// That keeps saving cheap however many nodes are open, and loses no proof.
var detailBytes = 4 << 20

// stateWriter writes each value that nodes share only once. The first time it writes 0 and the value, and later only the value's number.
type stateWriter struct {
	*packed.Writer
	store     *store
	families  map[string]int
	columns   map[*column]int
	fixings   map[*fixing]int
	snapshots map[*snapshot]int
	paths     int32
	scratch   []byte
}

func (st *store) encode(saved *state) []byte {
	st.written++
	w := &stateWriter{
		Writer: packed.Start(stateFormat, stateVersion), store: st,
		families: map[string]int{}, columns: map[*column]int{}, fixings: map[*fixing]int{}, snapshots: map[*snapshot]int{},
	}
	w.Text(st.settings.Key)
	w.Bytes(st.search.program.fingerprint())
	w.Float(st.search.incumbents.cutoff)
	w.Float(saved.closedBound)
	w.Float(saved.rootBound)
	w.Float(saved.costStep)
	w.Int(saved.lastID)
	stats, _ := json.Marshal(saved.stats) // This fails only for an Effort that is not finite, and statistics prove nothing.
	w.Bytes(stats)
	packed.WriteList(w.Writer, saved.rootDuals, w.Float)
	packed.WriteList(w.Writer, saved.requirements, w.Text)
	packed.WriteList(w.Writer, saved.best.statics, w.Float)
	packed.WriteList(w.Writer, saved.best.uses, func(u use) {
		w.column(u.column)
		w.Float(u.weight)
	})
	packed.WriteList(w.Writer, saved.nodes, w.node)
	return w.Seal()
}

// fingerprint is a hash of the master. It catches the worst cases of a wrong key.
func (p *program) fingerprint() []byte {
	w := &packed.Writer{}
	w.Float(p.sign * p.Unit)
	w.Int(p.MaxColumns)
	packed.WriteList(w, p.Rows, func(row Row) {
		w.Float(row.bounds().Lower)
		w.Float(row.bounds().Upper)
	})
	packed.WriteList(w, p.Blocks, func(b Block) {
		w.Int(b.Min)
		w.Int(b.Max)
	})
	packed.WriteList(w, p.Statics, func(s Static) {
		w.Float(s.Cost)
		w.Float(s.Lower)
		w.Float(s.Upper)
		w.Bool(s.Integer)
	})
	sum := sha256.Sum256(w.Data)
	return sum[:]
}

// writeReference writes a reference, and reports whether the value is new and so must follow.
func writeReference[T comparable](w *stateWriter, numbers map[T]int, value T) bool {
	number := numbers[value]
	w.Int(number)
	if number == 0 {
		numbers[value] = len(numbers) + 1
	}
	return number == 0
}

func (w *stateWriter) node(n node) {
	w.Int(n.id)
	w.Int(n.id - n.parent)
	w.Float(n.bound)
	w.Float(n.distance)
	w.Bool(n.original)
	w.path(n.path)
	detailed := len(w.Data) < detailBytes
	w.Bool(detailed)
	if detailed {
		packed.WriteList(w.Writer, n.restrictions.cuts, w.decision)
		packed.WriteList(w.Writer, n.restrictions.fixings, w.fixing)
		w.snapshot(n.start)
	}
}

// path writes the number of the longest part of a path that is written already, and then the remaining decisions.
func (w *stateWriter) path(p *path) {
	fresh := make([]*path, 0, 8)
	for ; p != nil && p.saved.checkpoint != w.store.written; p = p.before {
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
		p.saved.checkpoint = w.store.written
		p.saved.number = w.paths
		w.decision(p.Decision)
	}
}

func (w *stateWriter) decision(d Decision) {
	if writeReference(w, w.families, d.Quantity.Family) {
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
	if writeReference(w, w.fixings, f) {
		w.Bool(f.closed)
		w.Bool(f.needed)
		packed.WriteList(w.Writer, f.excluded.words, w.Word)
	}
}

func (w *stateWriter) snapshot(s *snapshot) {
	if !writeReference(w, w.snapshots, s) {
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
	if writeReference(w, w.columns, c) {
		w.Int(c.block)
		w.scratch = w.store.appendColumn(w.scratch[:0], c)
		w.Bytes(w.scratch)
	}
}
