package results

import (
	"math"
	"strconv"

	"github.com/branchprice/bp/driver/internal/campaign"
)

// Values has a line for each run, without times, so that two campaigns can be compared as files.
func (r *Results) Values() Table {
	t := Table{Labels: 5, Head: []string{"class", "instance", "setting", "repetition", "status", "value", "bound"}}
	for _, row := range r.Rows {
		in := r.Plan.Instances[row.Instance]
		t.Rows = append(t.Rows, []string{
			in.Class, in.Name, r.Plan.Settings[row.Setting].Name, strconv.Itoa(row.Repetition), row.Status(),
			exact(row.value()), exact(figure(row.Result.Bound)),
		})
	}
	return t
}

// Runs adds to [Results.Values] what each run took.
func (r *Results) Runs() Table {
	t := r.Values()
	t.Head = append(t.Head, "gap %", "seconds", "cpu seconds", "peak MiB", "resumed")
	for i, row := range r.Rows {
		t.Rows[i] = append(t.Rows[i], digits(100*figure(row.Result.Gap)), digits(row.Record.Seconds), digits(row.Record.CPUSeconds),
			digits(row.megabytes()), strconv.Itoa(row.Record.Resumed))
	}
	return t
}

// Statistics adds to [Results.Runs] all else that a study may want.
func (r *Results) Statistics() Table {
	t, names := r.Runs(), campaign.StatNames()
	t.Head = append(append(t.Head, "root_bound"), names...)
	t.Head = append(t.Head, "stop", "host", "build", "record", "message")
	for i, row := range r.Rows {
		line, stats := t.Rows[i], campaign.StatsByName(row.Result.Stats)
		line = append(line, exact(figure(row.Result.RootBound)))
		for _, name := range names {
			line = append(line, exact(stats[name]))
		}
		t.Rows[i] = append(line, row.Result.Stop, row.Record.Machine.Host, row.Record.Build, row.ID+".json", row.Record.Message)
	}
	return t
}

// exact keeps twelve digits: covers that tie may differ in the last of a float's.
func exact(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	return strconv.FormatFloat(x, 'g', 12, 64)
}
