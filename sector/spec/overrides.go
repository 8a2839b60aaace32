package spec

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/internal/parse"
	"github.com/branchprice/bp/sector"
)

// overrides are the settings that change the instance. At most one of Capacity and Slack is set.
type overrides struct {
	// Sectors is 0 to keep the instance's.
	Sectors  int
	Capacity []sector.Decimal
	Slack    *float64
}

// overrideOptions returns the options that change the instance.
func overrideOptions() []driver.Option {
	return []driver.Option{
		{Name: "sectors", Parse: single(parse.Positive), Help: "allow at most `K` sectors"},
		{Name: "capacity", Form: driver.List, Parse: parseCapacities, Help: "set the capacities to `A,B`, one for each resource"},
		{Name: "slack", Parse: single(parseSlack), Excludes: "capacity", Help: "set each capacity this `SHARE` above an even share: 0.3 or 30%"},
	}
}

func overridesOf(options driver.Options) *overrides {
	o := &overrides{Sectors: driver.Value[int](options, "sectors"), Capacity: driver.Value[[]sector.Decimal](options, "capacity")}
	if text, given := options["slack"].(string); given {
		slack, _ := parse.Share(text) // parseSlack wrote it.
		o.Slack = &slack
	}
	return o
}

func parseCapacities(texts []string) (any, error) {
	var capacities []sector.Decimal
	for _, text := range texts {
		capacity, err := sector.ParseDecimal(text)
		if err != nil {
			return nil, err
		}
		if capacity.Sign() < 0 {
			return nil, parse.Expected("a capacity of zero or more", text)
		}
		capacities = append(capacities, capacity)
	}
	return capacities, nil
}

// parseSlack returns a share in percent, since a bare number of 1 or more would not be read back.
func parseSlack(text string) (string, error) {
	slack, err := parse.Share(text)
	return inPercent(slack), err
}

func inPercent(share float64) string {
	return strconv.FormatFloat(parse.ShiftPoint(share, 2), 'f', -1, 64) + "%"
}

// String returns the overrides as flags, or "" if there are none.
func (o *overrides) String() string {
	var flags []string
	if o.Sectors > 0 {
		flags = append(flags, fmt.Sprintf("--sectors %d", o.Sectors))
	}
	if o.Capacity != nil {
		capacities := make([]string, len(o.Capacity))
		for i, capacity := range o.Capacity {
			capacities[i] = capacity.String()
		}
		flags = append(flags, "--capacity "+strings.Join(capacities, ","))
	}
	if o.Slack != nil {
		flags = append(flags, "--slack "+inPercent(*o.Slack))
	}
	return strings.Join(flags, " ")
}

// apply changes an instance, and checks that it is then complete.
func (o *overrides) apply(in *sector.Instance) error {
	if o.Sectors > 0 {
		in.MaxSectors = o.Sectors
	}
	if o.Capacity != nil {
		if err := in.SetCapacities(o.Capacity); err != nil {
			return fmt.Errorf("--capacity: %w%s", err, resourceNames(in))
		}
	}
	if o.Slack != nil && in.MaxSectors > 0 {
		if err := in.SetSlack(sector.DecimalOf(*o.Slack)); err != nil {
			return fmt.Errorf("--slack: %w", err)
		}
	}
	err := in.Validate()
	if isIncomplete(err) {
		return fmt.Errorf("%w; add %s", err, o.missingFlags(*in))
	}
	return err
}

// isIncomplete reports whether apply found nothing wrong but a missing number of sectors or capacity.
func isIncomplete(err error) bool {
	return errors.Is(err, sector.ErrNoMaxSectors) || errors.Is(err, sector.ErrNoCapacity)
}
