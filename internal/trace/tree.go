package trace

import (
	"fmt"
	"io"
	"math"
	"strings"
	"sync"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/report"
	"github.com/branchprice/bp/sector"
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

// Observer returns the hook for a search on an instance.
func (t *Tree) Observer(in *sector.Instance) framework.Observer {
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
			fmt.Fprintf(t.out, "  n%d -> n%d [label=%s];\n", n.Parent, n.ID, label(decision(in, n.Decision)))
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

// decision names vertices by their ids, in the families whose meaning is known.
func decision(in *sector.Instance, d framework.Decision) string {
	quantity := d.Quantity.String()
	switch q := d.Quantity; q.Family {
	case framework.VariableFamily:
		quantity = fmt.Sprintf("x(%s, %s)", in.Vertices[q.I].ID, in.Vertices[q.J].ID)
	case framework.BlockFamily:
		quantity = fmt.Sprintf("open(%s)", in.Vertices[q.J].ID)
	}
	return fmt.Sprintf("%s %v %d", quantity, d.Sense, d.Bound)
}

var labelEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

func label(lines ...string) string {
	for i, line := range lines {
		lines[i] = labelEscaper.Replace(report.Escape(line))
	}
	return `"` + strings.Join(lines, `\n`) + `"`
}
