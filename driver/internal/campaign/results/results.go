// Package results gathers the records of a campaign, checks them against each other, and makes its tables.
package results

import (
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/framework"
)

// Results are the runs of a plan that have ended, in its order.
type Results struct {
	Plan *campaign.Plan
	Rows []Row
}

// Row is a run that has ended.
type Row struct {
	campaign.Run
	Record *campaign.Record
	// Result is empty, not nil, if the run gave none.
	Result *result.File
}

// Load reads the records that a plan's runs have left so far.
func Load(p *campaign.Plan, f campaign.Folder) (*Results, error) {
	r := &Results{Plan: p}
	for _, run := range p.Runs {
		record, err := f.Record(run)
		if err != nil {
			return nil, err
		}
		if record == nil {
			continue
		}
		row, err := NewRow(run, record)
		if err != nil {
			return nil, fmt.Errorf("%s is damaged: %w", f.RecordPath(run), err)
		}
		r.Rows = append(r.Rows, row)
	}
	return r, nil
}

// NewRow unpacks a record.
func NewRow(run campaign.Run, record *campaign.Record) (Row, error) {
	answer, err := record.Answer()
	if answer == nil {
		answer = &result.File{}
	}
	answer.Solution = nil // It was verified when the run ended, and the solutions of a large campaign would fill the memory.
	record.Result = nil
	return Row{run, record, answer}, err
}

// Status is the run's failure, or else the status of its result.
func (row Row) Status() string {
	if row.Record.Failure != "" {
		return string(row.Record.Failure)
	}
	return row.Result.Status
}

// Proved reports whether the run ended with a proof, of an optimum or that there is no solution.
func (row Row) Proved() bool {
	return row.Status() == string(framework.Optimal) || row.Status() == string(framework.Infeasible)
}

// value is that of the run's verified solution, or NaN.
func (row Row) value() float64 {
	if row.Record.Failure == campaign.Wrong {
		return math.NaN()
	}
	return figure(row.Result.Value)
}

func (row Row) solved() bool { return !math.IsNaN(row.value()) }

func (row Row) failed() bool { return row.Record.Failure != "" }

// sign turns the figures of the run into those of a minimisation.
func (row Row) sign() float64 {
	if row.Result.Maximizes() {
		return -1
	}
	return 1
}

// cost is the run's value, stated as a minimisation.
func (row Row) cost() float64 { return row.sign() * row.value() }

// gapPercent is NaN for a run without a verified solution or without a bound.
func (row Row) gapPercent() float64 {
	if !row.solved() {
		return math.NaN()
	}
	return 100 * figure(row.Result.Gap)
}

// lacksRelativeGap reports whether the run has a solution and a bound, and yet no gap, because its value is 0.
func (row Row) lacksRelativeGap() bool {
	return row.value() == 0 && row.Result.Bound != nil && row.Result.Gap == nil
}

// Seconds returns the time that a run is charged: the limit, if it has no proof.
func (r *Results) Seconds(row Row) float64 {
	if !row.Proved() {
		return r.Plan.Limits.Seconds
	}
	return r.spent(row)
}

func (r *Results) spent(row Row) float64 {
	if r.Plan.Report.CPU {
		return row.Record.CPUSeconds
	}
	return row.Record.Seconds
}

// Trial is one repetition on one instance: a row for each setting, in the plan's order.
type Trial []Row

// Trials returns those that every setting has ended, so that an unfinished campaign compares like with like.
func (r *Results) Trials() (trials []Trial) {
	sameTrial := func(a, b Row) bool { return a.Instance == b.Instance && a.Repetition == b.Repetition }
	for _, rows := range groups(r.Rows, sameTrial) {
		if len(rows) == len(r.Plan.Settings) {
			trials = append(trials, rows)
		}
	}
	return trials
}

// groups splits rows where neighbours differ.
func groups(rows []Row, alike func(a, b Row) bool) (all [][]Row) {
	for len(rows) > 0 {
		end := slices.IndexFunc(rows, func(row Row) bool { return !alike(rows[0], row) })
		if end < 0 {
			end = len(rows)
		}
		all = append(all, rows[:end])
		rows = rows[end:]
	}
	return all
}

// Finding is something that went wrong in a run.
type Finding struct {
	Row Row
	// Text names the run, and says what went wrong.
	Text string
}

func (r *Results) finding(row Row, predicate string) Finding {
	return Finding{Row: row, Text: r.Plan.Describe(row.Run) + predicate}
}

// Failures describes each run that crashed or was killed.
func (r *Results) Failures() (findings []Finding) {
	for _, row := range r.Rows {
		if row.failed() && row.Record.Failure != campaign.Wrong {
			findings = append(findings, r.finding(row, fmt.Sprintf(": %s: %s", row.Record.Failure, row.Record.Message)))
		}
	}
	return findings
}

// Origins says which builds and machines made the runs.
func (r *Results) Origins() (lines []string) {
	for _, row := range r.Rows {
		record := row.Record
		line := fmt.Sprintf("%s %s, build %s, on %d cores", r.Plan.Words.Program, record.Version, record.Build, record.Machine.Cores)
		if record.Machine.Processor != "" {
			line += ", " + record.Machine.Processor
		}
		if !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	return lines
}
