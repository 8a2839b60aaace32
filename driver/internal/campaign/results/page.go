package results

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/driver/internal/campaign/plots"
	"github.com/branchprice/bp/internal/human"
)

var (
	//go:embed report.html
	pageText string
	//go:embed report.css
	pageStyle string
)

const (
	// measuresPerTable keeps a table of further measures, whose headings are long, within a printed page.
	measuresPerTable = 5
	// findingsInSight is the most failures that the page lists before it folds the rest away, so that the verdict stays near the top.
	findingsInSight = 5
	// runsInSight is the most runs that the page lists unfolded, since a browser is slow to lay out a longer table.
	runsInSight = 2000
)

// pageContent is what the template shows.
type pageContent struct {
	*Results
	Style     template.CSS
	MemoryMiB int64
	// Alerts holds the contradictions and the failures, if there are any.
	Alerts       []alert
	Contradicted bool
	// Caution, unless it is empty, says why the times may not be comparable.
	Caution                 string
	SummaryParts            []pageTable
	CounterTable, RunTable  pageTable
	UnfoldRuns              bool
	ProfilePlot, SolvedPlot template.URL
}

// alert is a list of findings of one kind.
type alert struct {
	Title         string
	Shown, Folded []linkedFinding
}

// linkedFinding has the addresses of the run's files. Output is empty if the run left none.
type linkedFinding struct {
	Text, Record, Output string
}

// pageTable is a [Table] whose cells know their headings, which a narrow screen shows beside each figure.
type pageTable struct {
	Head  []pageCell
	Rows  [][]pageCell
	Notes []string
}

type pageCell struct {
	Text, Heading, Link string
	IsName              bool
}

// page returns the report as HTML, with links to the files in the folder.
func (r *Results) page(f campaign.Folder) ([]byte, error) {
	content, err := r.pageContent(f)
	if err != nil {
		return nil, err
	}
	functions := template.FuncMap{"printable": printable, "breakable": breakable, "arguments": arguments}
	page, err := template.New(PageName).Funcs(functions).Parse(pageText)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = page.Execute(&out, content)
	return out.Bytes(), err
}

func (r *Results) pageContent(f campaign.Folder) (*pageContent, error) {
	profile, err := inlinePlot(r.Profile())
	if err != nil {
		return nil, err
	}
	solved, err := inlinePlot(r.SolvedOverTime())
	if err != nil {
		return nil, err
	}
	contradictions := r.Contradictions()
	content := &pageContent{
		Results:      r,
		Style:        template.CSS(pageStyle),
		MemoryMiB:    r.Plan.Limits.Memory >> 20,
		Contradicted: contradictions != nil,
		SummaryParts: r.summaryParts(),
		CounterTable: newPageTable(r.Counters()),
		RunTable:     r.linkedRuns(f),
		UnfoldRuns:   len(r.Rows) <= runsInSight,
		ProfilePlot:  profile,
		SolvedPlot:   solved,
	}
	if contradictions != nil {
		title := "Contradictions: " + human.Counted(len(contradictions), "run is", "runs are") + " wrong or refuted"
		content.Alerts = append(content.Alerts, newAlert(f, title, contradictions))
	}
	if failures := r.Failures(); failures != nil {
		title := human.Counted(len(failures), "run", "runs") + " failed"
		content.Alerts = append(content.Alerts, newAlert(f, title, failures))
	}
	if len(r.Origins()) > 1 {
		content.Caution = mixedOrigins
	}
	return content, nil
}

// inlinePlot returns a plot that stays legible on a narrow screen, as the source of an image.
func inlinePlot(steps plots.Steps) (template.URL, error) {
	steps.LegendBelow = true
	svg, err := steps.Draw("svg")
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg)), err
}

func newAlert(f campaign.Folder, title string, findings []Finding) alert {
	var linked []linkedFinding
	for _, finding := range findings {
		item := linkedFinding{Text: finding.Text, Record: link(f.RecordPath(finding.Row.Run))}
		output := f.LogPath(finding.Row.Run)
		if info, err := os.Stat(output); err == nil && info.Size() > 0 {
			item.Output = link(output)
		}
		linked = append(linked, item)
	}
	shown := min(len(linked), findingsInSight)
	return alert{Title: title, Shown: linked[:shown], Folded: linked[shown:]}
}

// link returns the address of a run's file, relative to the page, so that the folder may move.
func link(path string) string {
	return filepath.Base(filepath.Dir(path)) + "/" + url.PathEscape(filepath.Base(path))
}

// summaryParts splits the summary into the columns that every campaign has, and groups of the measures that this one asks for.
func (r *Results) summaryParts() []pageTable {
	summary := r.Summary()
	fixed := len(summary.Head)
	if r.asksForMeasures() {
		fixed = slices.Index(summary.Head, commonHeading)
	}
	parts := []pageTable{newPageTable(summary.figures(summary.Labels, fixed))}
	for from := fixed; from < len(summary.Head); from += measuresPerTable {
		to := min(from+measuresPerTable, len(summary.Head))
		parts = append(parts, newPageTable(summary.figures(from, to)))
	}
	parts[len(parts)-1].Notes = summary.Notes
	return parts
}

// linkedRuns returns the table of the runs, where each status links to the run's record.
func (r *Results) linkedRuns(f campaign.Folder) pageTable {
	runs := r.Runs()
	table := newPageTable(runs)
	status := slices.Index(runs.Head, "status")
	for i, row := range r.Rows {
		table.Rows[i][status].Link = link(f.RecordPath(row.Run))
	}
	return table
}

func newPageTable(t Table) pageTable {
	cells := func(texts []string) (line []pageCell) {
		for i, text := range texts {
			line = append(line, pageCell{Text: text, Heading: t.Head[i], IsName: i < t.Labels})
		}
		return line
	}
	table := pageTable{Head: cells(t.Head), Notes: t.Notes}
	for _, row := range t.Rows {
		table.Rows = append(table.Rows, cells(row))
	}
	return table
}

// IsShort reports whether the text is better kept on one line.
func (c pageCell) IsShort() bool {
	const longest = 20
	return human.Width(c.Text) <= longest
}

var lineBreakHints = strings.NewReplacer("_", "_\u200b", "/", "/\u200b")

// breakable lets a long heading wrap between its words, by spaces of no width.
func breakable(heading string) string { return lineBreakHints.Replace(printable(heading)) }

// arguments returns what a setting adds to the command line, or its outside command.
func arguments(s campaign.Setting) string {
	return human.ShellLine(slices.Concat(s.Flags.Arguments(), s.Command)...)
}
