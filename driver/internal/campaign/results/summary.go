package results

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/framework"
)

// Summary has a line for each class and setting, and for each setting over all classes.
func (r *Results) Summary() Table {
	trials, asked := r.Trials(), r.Plan.Report
	t := Table{Labels: 2, Head: []string{"class", "setting", "runs", "proved", "covers", "failed", "seconds", "ratio"}}
	first := r.Plan.Settings[0].Name
	clock := "time on the clock"
	if asked.CPU {
		clock = "processor time"
	}
	t.Notes = []string{
		fmt.Sprintf("seconds: the geometric mean of %s, shifted by %g s; a run without a proof counts as %g s", clock, asked.Shift, r.Plan.Limits.Seconds),
		"ratio: that mean as a multiple of " + first + "'s",
	}
	if asked.Slow > 0 {
		t.Head = append(t.Head, "slow ratio")
		t.Notes = append(t.Notes, fmt.Sprintf("slow ratio: the same, over the instances on which the line's setting takes more than %g s", asked.Slow))
	}
	t.Head = append(t.Head, "gap %")
	t.Notes = append(t.Notes, "gap: the mean over the runs with a cover and a bound")
	if len(asked.Ratios)+len(asked.Means) > 0 {
		t.Head = append(t.Head, "common")
		t.Notes = append(t.Notes, "common: the runs that every setting finished, or ended at a node limit or the root; the further columns are over these")
	}
	for _, name := range asked.Ratios {
		t.Head = append(t.Head, name+" ratio")
	}
	t.Head = append(t.Head, asked.Means...)
	if asked.Ratios != nil {
		t.Notes = append(t.Notes, "their ratios: the geometric mean of the ratios to "+first)
	}
	if left := len(r.Plan.Runs) - len(trials)*len(r.Plan.Settings); left > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("unfinished: %d of %d runs are left out, until every setting has ended on their instance", left, len(r.Plan.Runs)))
	}

	s := summarizer{r, r.optima()}
	classes, byClass := r.classes(trials)
	for _, class := range classes {
		t.Rows = append(t.Rows, s.lines(class, byClass[class])...)
	}
	if len(classes) > 1 {
		t.Rows = append(t.Rows, s.lines("all", trials)...)
	}
	return t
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

// optima returns, by instance, the values that some run has proved.
func (r *Results) optima() map[int]float64 {
	optima := map[int]float64{}
	for _, row := range r.Rows {
		if row.Proved() && row.Result.Value != nil {
			optima[row.Instance] = row.value()
		}
	}
	return optima
}

type summarizer struct {
	*Results
	optima map[int]float64
}

func (s summarizer) lines(class string, trials []Trial) (lines [][]string) {
	for k, setting := range s.Plan.Settings {
		count := func(is func(Row) bool) string {
			return strconv.Itoa(len(where(trials, func(trial Trial) bool { return is(trial[k]) })))
		}
		ratio := func(trials []Trial) string { return digits(s.shiftedMean(trials, k) / s.shiftedMean(trials, 0)) }
		line := []string{
			class, setting.Name, strconv.Itoa(len(trials)), count(Row.Proved),
			count(func(row Row) bool { return !math.IsNaN(row.value()) }),
			count(func(row Row) bool { return row.Record.Failure != "" }),
			digits(s.shiftedMean(trials, k)), ratio(trials),
		}
		if slow := s.Plan.Report.Slow; slow > 0 {
			line = append(line, ratio(where(trials, func(trial Trial) bool { return s.Seconds(trial[k]) > slow })))
		}
		line = append(line, digits(mean(trials, func(trial Trial) float64 { return 100 * figure(trial[k].Result.Gap) })))
		lines = append(lines, append(line, s.measures(trials, k)...))
	}
	return lines
}

func (s summarizer) shiftedMean(trials []Trial, setting int) float64 {
	shift := s.Plan.Report.Shift
	return math.Exp(mean(trials, func(trial Trial) float64 { return math.Log(s.Seconds(trial[setting]) + shift) })) - shift
}

// measures returns the cells that the campaign's [report] asks for.
func (s summarizer) measures(trials []Trial, setting int) []string {
	asked := s.Plan.Report
	if len(asked.Ratios)+len(asked.Means) == 0 {
		return nil
	}
	common := where(trials, func(trial Trial) bool { return !slices.ContainsFunc(trial, Row.cutShort) })
	cells := []string{strconv.Itoa(len(common))}
	for _, name := range asked.Ratios {
		logarithm := func(trial Trial) float64 {
			return math.Log(s.measure(trial[setting], name) / s.measure(trial[0], name))
		}
		cells = append(cells, digits(math.Exp(mean(common, logarithm))))
	}
	for _, name := range asked.Means {
		cells = append(cells, digits(mean(common, func(trial Trial) float64 { return s.measure(trial[setting], name) })))
	}
	return cells
}

// cutShort reports whether the run's statistics depend on the machine's speed or memory.
func (row Row) cutShort() bool {
	stop := framework.Stop(row.Result.Stop)
	return !row.Proved() && (row.Record.Failure != "" || stop != framework.NodeLimit && stop != framework.RootSolved)
}

func (s summarizer) measure(row Row, name string) float64 {
	if above, below, quotient := strings.Cut(name, "/"); quotient {
		return s.measure(row, above) / s.measure(row, below)
	}
	switch name {
	case "seconds":
		return s.spent(row)
	case "peak_megabytes":
		return row.megabytes()
	case "root_gap":
		if optimum, known := s.optima[row.Instance]; known {
			return 100 * (optimum/figure(row.Result.RootBound) - 1)
		}
		return math.NaN()
	}
	return campaign.StatsByName(row.Result.Stats)[name]
}

// megabytes is NaN for a run that ended before its memory was first looked at.
func (row Row) megabytes() float64 {
	if row.Record.PeakMemory == 0 {
		return math.NaN()
	}
	return float64(row.Record.PeakMemory) / (1 << 20)
}

func where(trials []Trial, keep func(Trial) bool) []Trial {
	return slices.DeleteFunc(slices.Clone(trials), func(trial Trial) bool { return !keep(trial) })
}

// mean leaves out the figures that do not exist. It is NaN if none does.
func mean(trials []Trial, of func(Trial) float64) float64 {
	var sum, count float64
	for _, trial := range trials {
		if x := of(trial); !math.IsNaN(x) && !math.IsInf(x, 0) {
			sum, count = sum+x, count+1
		}
	}
	return sum / count
}

// digits writes a figure to three significant digits or as a whole number, and one that does not exist as nothing.
func digits(x float64) string {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return ""
	case math.Abs(x) < 1e-9:
		return "0"
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(math.Abs(x))))), 64)
}
