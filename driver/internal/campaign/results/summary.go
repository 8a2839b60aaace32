package results

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/internal/suggest"
)

// commonHeading heads the first of the columns that the table [report] asks for.
const commonHeading = "common"

// Summary has a line for each class and setting, and for each setting over all classes.
func (r *Results) Summary() Table {
	trials := r.Trials()
	t := Table{Labels: 2, Head: r.summaryHead(), Notes: r.summaryNotes(trials)}
	m := r.measurer()
	addLines := func(class string, trials []Trial) {
		for setting := range r.Plan.Settings {
			t.Rows = append(t.Rows, m.summaryLine(class, trials, setting))
		}
	}
	classes, byClass := r.classes(trials)
	for _, class := range classes {
		addLines(class, byClass[class])
	}
	if len(classes) > 1 {
		addLines("all", trials)
	}
	return t
}

func (r *Results) summaryHead() []string {
	asked := r.Plan.Report
	head := []string{"class", "setting", "runs", "proved", r.Plan.Words.Solutions(), "failed", "seconds", "ratio"}
	if asked.Slow > 0 {
		head = append(head, "slow ratio")
	}
	head = append(head, "gap %")
	if r.asksForMeasures() {
		head = append(head, commonHeading)
	}
	for _, name := range asked.Ratios {
		head = append(head, name+" ratio")
	}
	return append(head, asked.Means...)
}

func (r *Results) summaryNotes(trials []Trial) (notes []string) {
	note := func(format string, values ...any) { notes = append(notes, fmt.Sprintf(format, values...)) }
	asked := r.Plan.Report
	first := r.Plan.Settings[0].Name
	clock := "time on the clock"
	if asked.CPU {
		clock = "processor time"
	}
	note("seconds: the geometric mean of %s, shifted by %g s; a run without a proof counts as %g s", clock, asked.Shift, r.Plan.Limits.Seconds)
	note("ratio: that mean as a multiple of %s's", first)
	if asked.Slow > 0 {
		note("slow ratio: the same, over the instances on which the line's setting takes more than %g s", asked.Slow)
	}
	note("gap: the mean over the runs with %s and a bound", r.Plan.Words.ASolution())
	if n := count(slices.Concat(trials...), Row.lacksRelativeGap); n > 0 {
		note("gap: leaves out %s with the value 0 and no proof, where a relative gap does not exist", human.Counted(n, "run", "runs"))
	}
	if r.asksForMeasures() {
		note("common: the runs that every setting finished, or ended at a node limit or the root; the further columns are over these")
	}
	if asked.Ratios != nil {
		note("their ratios: the geometric mean of the ratios to %s", first)
	}
	reported := r.counterNames()
	for _, name := range asked.Counters() {
		switch {
		case reported == nil:
			note("%s: no run has reported any counter", name)
		case !slices.Contains(reported, name):
			note("%s: no run has reported this counter; did you mean %q?", name, suggest.Nearest(name, reported))
		}
	}
	if left := len(r.Plan.Runs) - len(trials)*len(r.Plan.Settings); left > 0 {
		note("unfinished: %d of %d runs are left out, until every setting has ended on their instance", left, len(r.Plan.Runs))
	}
	return notes
}

func (r *Results) asksForMeasures() bool {
	return len(r.Plan.Report.Ratios)+len(r.Plan.Report.Means) > 0
}

func (r *Results) classes(trials []Trial) (names []string, byClass map[string][]Trial) {
	byClass = map[string][]Trial{}
	for _, trial := range trials {
		class := r.Plan.Instances[trial[0].Instance].Class
		if byClass[class] == nil {
			names = append(names, class)
		}
		byClass[class] = append(byClass[class], trial)
	}
	return names, byClass
}

func (m measurer) summaryLine(class string, trials []Trial, setting int) []string {
	rows := rowsOf(trials, setting)
	ratio := func(trials []Trial) string {
		return digits(m.shiftedMean(trials, setting) / m.shiftedMean(trials, 0))
	}
	line := []string{
		class,
		m.Plan.Settings[setting].Name,
		strconv.Itoa(len(rows)),
		strconv.Itoa(count(rows, Row.Proved)),
		strconv.Itoa(count(rows, Row.solved)),
		strconv.Itoa(count(rows, Row.failed)),
		digits(m.shiftedMean(trials, setting)),
		ratio(trials),
	}
	if slow := m.Plan.Report.Slow; slow > 0 {
		isSlow := func(trial Trial) bool { return m.Seconds(trial[setting]) > slow }
		line = append(line, ratio(where(trials, isSlow)))
	}
	line = append(line, digits(mean(rows, Row.gapPercent)))
	if m.asksForMeasures() {
		line = append(line, m.measureCells(trials, setting)...)
	}
	return line
}

// shiftedMean is the shifted geometric mean of the times that a setting is charged.
func (r *Results) shiftedMean(trials []Trial, setting int) float64 {
	shift := r.Plan.Report.Shift
	logarithm := func(trial Trial) float64 { return math.Log(r.Seconds(trial[setting]) + shift) }
	return math.Exp(mean(trials, logarithm)) - shift
}

// measureCells returns the cells that the campaign's [report] asks for.
func (m measurer) measureCells(trials []Trial, setting int) []string {
	common := where(trials, func(trial Trial) bool { return !slices.ContainsFunc(trial, Row.cutShort) })
	cells := []string{strconv.Itoa(len(common))}
	for _, name := range m.Plan.Report.Ratios {
		logarithm := func(trial Trial) float64 {
			return math.Log(m.measure(trial[setting], name) / m.measure(trial[0], name))
		}
		cells = append(cells, digits(math.Exp(mean(common, logarithm))))
	}
	for _, name := range m.Plan.Report.Means {
		measure := func(trial Trial) float64 { return m.measure(trial[setting], name) }
		cells = append(cells, digits(mean(common, measure)))
	}
	return cells
}

// cutShort reports whether the run's statistics depend on the machine's speed or memory.
func (row Row) cutShort() bool {
	stop := framework.Stop(row.Result.Stop)
	return !row.Proved() && (row.failed() || stop != framework.NodeLimit && stop != framework.RootSolved)
}

// Counters has a line for each counter and each setting that reports it.
func (r *Results) Counters() Table {
	t := Table{Labels: 2, Head: []string{"counter", "setting", "runs", "mean"}}
	m := r.measurer()
	trials := r.Trials()
	for _, name := range r.counterNames() {
		counter := func(row Row) float64 { return m.counter(row, name) }
		for k, setting := range r.Plan.Settings {
			rows := where(rowsOf(trials, k), func(row Row) bool { return finite(counter(row)) })
			if len(rows) > 0 {
				t.Rows = append(t.Rows, []string{name, setting.Name, strconv.Itoa(len(rows)), digits(mean(rows, counter))})
			}
		}
	}
	return t
}

// rowsOf returns the runs of one setting.
func rowsOf(trials []Trial, setting int) (rows []Row) {
	for _, trial := range trials {
		rows = append(rows, trial[setting])
	}
	return rows
}

func where[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}

func count(rows []Row, holds func(Row) bool) int { return len(where(rows, holds)) }
