package trace

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"
	"sync"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/human"
)

// Tree writes a search tree in Graphviz's DOT language, a node at a time.
type Tree struct {
	mutex sync.Mutex
	out   io.Writer
}

var fateColors = map[framework.Fate]string{
	framework.Pruned: "lightgrey", framework.Empty: "mistyrose", framework.Unproved: "khaki",
}

// NewTree starts the graph, which Close ends.
func NewTree(out io.Writer) *Tree {
	fmt.Fprint(out, "// bp-tree/1\ndigraph search {\n  node [shape=box, style=filled, fillcolor=white];\n")
	return &Tree{out: out}
}

// Observer returns the hook for a search.
func (t *Tree) Observer(labels Labels) framework.Observer {
	return framework.Observer{AfterNode: func(n framework.NodeReport, p framework.Progress) {
		lines := []string{fmt.Sprintf("%d: %s", n.ID, n.Fate)}
		if !math.IsNaN(n.Bound) {
			lines = append(lines, fmt.Sprintf("bound %.10g", n.Bound))
		}
		if !math.IsNaN(p.Value) {
			lines = append(lines, fmt.Sprintf("best %.10g", p.Value))
		}
		attributes := "label=" + label(lines...)
		if color, ok := fateColors[n.Fate]; ok {
			attributes += ", fillcolor=" + color
		}
		t.mutex.Lock()
		defer t.mutex.Unlock()
		fmt.Fprintf(t.out, "  n%d [%s];\n", n.ID, attributes)
		if n.Parent >= 0 {
			fmt.Fprintf(t.out, "  n%d -> n%d [label=%s];\n", n.Parent, n.ID, label(labels.decision(n.Decision)))
		}
	}}
}

// Close ends the graph. A search that still runs adds nothing more.
func (t *Tree) Close() error {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	_, err := fmt.Fprint(t.out, "}\n")
	t.out = io.Discard
	return err
}

func (l Labels) decision(d framework.Decision) string {
	name := l.Quantity
	if name == nil {
		name = l.byNames
	}
	return fmt.Sprintf("%s %v %d", cmp.Or(name(d.Quantity), d.Quantity.String()), d.Sense, d.Bound)
}

// byNames writes a quantity of the framework's own families with the names of its block or rows. It returns "" if they have none.
func (l Labels) byNames(q framework.Quantity) string {
	block := nameAt(l.Blocks, q.J)
	first, second := nameAt(l.Rows, q.I), nameAt(l.Rows, q.J)
	switch {
	case q.Family == framework.BlockFamily && block != "":
		return fmt.Sprintf("block(%s)", block)
	case q.Family == framework.VariableFamily && block != "":
		return fmt.Sprintf("x(%d,%s)", q.I, block)
	case q.Family == framework.PairFamily && first != "" && second != "":
		return fmt.Sprintf("pair(%s,%s)", first, second)
	}
	return ""
}

var labelEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

func label(lines ...string) string {
	for i, line := range lines {
		lines[i] = labelEscaper.Replace(human.Escape(line))
	}
	return `"` + strings.Join(lines, `\n`) + `"`
}
