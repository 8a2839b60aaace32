package results

import (
	"slices"
	"strconv"

	"github.com/branchprice/bp/driver/internal/campaign"
)

// Values has a line for each run, without times, so that two campaigns can be compared as files.
func (r *Results) Values() Table {
	t := Table{Labels: 5, Head: []string{"class", "instance", "setting", "repetition", "status", "value", "bound"}}
	for _, row := range r.Rows {
		in := r.Plan.Instances[row.Instance]
		t.Rows = append(t.Rows, []string{
			in.Class,
			in.Name,
			r.Plan.Settings[row.Setting].Name,
			strconv.Itoa(row.Repetition),
			row.Status(),
			exact(row.value()),
			exact(figure(row.Result.Bound)),
		})
	}
	return t
}

// Runs adds to [Results.Values] what each run took.
func (r *Results) Runs() Table {
	t := r.Values()
	t.Head = append(t.Head, "gap %", "seconds", "cpu seconds", "peak MiB", "resumed")
	for i, row := range r.Rows {
		t.Rows[i] = append(t.Rows[i],
			digits(row.gapPercent()),
			digits(row.Record.Seconds),
			digits(row.Record.CPUSeconds),
			digits(row.megabytes()),
			strconv.Itoa(row.Record.Resumed),
		)
	}
	return t
}

// Statistics adds to [Results.Runs] all else that a study may want.
// The counters come last, so that the other columns have the same places in every campaign.
func (r *Results) Statistics() Table {
	t := r.Runs()
	m := r.measurer()
	statNames := campaign.StatNames()
	counterNames := r.counterNames()
	t.Head = slices.Concat(t.Head, []string{"root_bound"}, statNames, []string{"stop", "host", "build", "record", "message"}, counterNames)
	for i, row := range r.Rows {
		line := t.Rows[i]
		line = append(line, exact(figure(row.Result.RootBound)))
		stats := campaign.StatsByName(row.Result.Stats)
		for _, name := range statNames {
			line = append(line, exact(stats[name]))
		}
		line = append(line, row.Result.Stop, row.Record.Machine.Host, row.Record.Build, row.ID+".json", row.Record.Message)
		for _, name := range counterNames {
			line = append(line, exact(m.counter(row, name)))
		}
		t.Rows[i] = line
	}
	return t
}
