package results

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/human"
)

// Table is text in rows and columns. An empty cell is a figure that does not exist.
type Table struct {
	Head []string
	Rows [][]string
	// Labels counts the first columns, which hold names. The others hold figures.
	Labels int
	// Notes explain the columns.
	Notes []string
}

// figures returns the table with its labels and a range of its other columns, without its notes.
func (t Table) figures(from, to int) Table {
	pick := func(row []string) []string { return slices.Concat(row[:t.Labels], row[from:to]) }
	part := Table{Head: pick(t.Head), Labels: t.Labels}
	for _, row := range t.Rows {
		part.Rows = append(part.Rows, pick(row))
	}
	return part
}

// cells returns the head and the rows, each cell as a language needs it.
func (t Table) cells(escape func(string) string) (lines [][]string) {
	for _, row := range slices.Concat([][]string{t.Head}, t.Rows) {
		line := make([]string, len(row))
		for i, cell := range row {
			line[i] = escape(cell)
		}
		lines = append(lines, line)
	}
	return lines
}

func printable(cell string) string { return cmp.Or(human.Escape(cell), "-") }

// Text returns the table for a terminal.
func (t Table) Text() string {
	return human.LabeledTable(t.cells(printable), t.Labels) + "\n" + t.notes("", human.Escape)
}

func (t Table) notes(lead string, escape func(string) string) string {
	var text strings.Builder
	for _, note := range t.Notes {
		text.WriteString(lead + escape(note) + "\n")
	}
	return text.String()
}

// CSV returns the table without its notes.
func (t Table) CSV() string {
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(t.cells(csvCell)) // a Builder never fails
	return text.String()
}

var negativeFigure = regexp.MustCompile(`^-\d+(\.\d+)?(e[-+]\d+)?$`)

// csvCell keeps a spreadsheet from taking a name for a formula, and leaves a figure a number.
func csvCell(cell string) string {
	if negativeFigure.MatchString(cell) {
		return cell
	}
	return human.Cell(cell)
}

var markdownMark = regexp.MustCompile("[\\\\`*_\\[\\]<>|&~$]")

// Markdown returns the table as GitHub writes them.
func (t Table) Markdown() string {
	escape := func(cell string) string { return markdownMark.ReplaceAllString(printable(cell), `\$0`) }
	var text strings.Builder
	for i, line := range t.cells(escape) {
		text.WriteString("| " + strings.Join(line, " | ") + " |\n")
		if i == 0 {
			text.WriteString("|" + strings.Repeat("---|", t.Labels) + strings.Repeat("--:|", len(line)-t.Labels) + "\n")
		}
	}
	return text.String() + "\n" + t.notes("- ", escape)
}

// A bracket or a star would be read as part of the line break before it, and two hyphens as a dash.
var latexMarks = strings.NewReplacer(
	`\`, `\textbackslash{}`, "&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`, "{", `\{`, "}", `\}`, "~", `\textasciitilde{}`,
	"^", `\textasciicircum{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`, "[", "{[}", "*", "{*}", "--", "-{}-",
)

// LaTeX returns a tabular for the package booktabs.
func (t Table) LaTeX() string {
	var text strings.Builder
	text.WriteString(t.notes("% ", human.Escape))
	fmt.Fprintf(&text, "\\begin{tabular}{%s%s}\n\\toprule\n", strings.Repeat("l", t.Labels), strings.Repeat("r", len(t.Head)-t.Labels))
	lines := t.cells(func(cell string) string { return latexMarks.Replace(printable(cell)) })
	for i, line := range lines {
		if i == 1 || i > 1 && line[0] != lines[i-1][0] {
			text.WriteString("\\midrule\n")
		}
		text.WriteString(strings.Join(line, " & ") + " \\\\\n")
	}
	return text.String() + "\\bottomrule\n\\end{tabular}\n"
}
