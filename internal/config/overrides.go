package config

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/branchprice/bp/sector"
)

// Overrides are the settings that change the instance. At most one of Capacity and Slack is set.
type Overrides struct {
	// Sectors is 0 to keep the instance's.
	Sectors  int
	Capacity []sector.Decimal
	Slack    *float64
}

// OverrideOptions returns the options that change the instance.
func OverrideOptions() []Option {
	return []Option{
		field(Option{
			Name: "sectors", Help: "allow at most `K` sectors",
			record: func(c *Config) any { return recordIf(c.Overrides.Sectors > 0, c.Overrides.Sectors) },
		}, parsePositive, func(c *Config) *int { return &c.Overrides.Sectors }),
		{
			Name: "capacity", Form: List, Help: "set the capacities to `A,B`, one for each resource",
			set:    func(c *Config, _ Library, values []string) error { return c.Overrides.setCapacity(values) },
			record: func(c *Config) any { return recordIf(c.Overrides.Capacity != nil, c.Overrides.Capacity) },
		},
		{
			Name: "slack", Help: "set each capacity this `SHARE` above an even share: 0.3 or 30%", excludes: "capacity",
			set:    func(c *Config, _ Library, values []string) error { return c.Overrides.setSlack(values[0]) },
			record: func(c *Config) any { return recordIf(c.Overrides.Slack != nil, c.Overrides.slackText()) },
		},
	}
}

func recordIf(given bool, value any) any {
	if !given {
		return nil
	}
	return value
}

func (o *Overrides) setCapacity(values []string) error {
	o.Capacity, o.Slack = nil, nil
	for _, text := range values {
		capacity, err := sector.ParseDecimal(text)
		if err != nil {
			return err
		}
		if capacity.Sign() < 0 {
			return expected("a capacity of zero or more", text)
		}
		o.Capacity = append(o.Capacity, capacity)
	}
	return nil
}

func (o *Overrides) setSlack(text string) error {
	slack, err := parseShare(text)
	o.Capacity, o.Slack = nil, &slack
	return err
}

func (o *Overrides) slackText() string {
	if o.Slack == nil {
		return ""
	}
	return strconv.FormatFloat(shiftPoint(*o.Slack, 2), 'f', -1, 64) + "%"
}

// String returns the overrides as flags, or "" if there are none.
func (o *Overrides) String() string {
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
		flags = append(flags, "--slack "+o.slackText())
	}
	return strings.Join(flags, " ")
}

// Apply changes an instance, and checks that it is then complete.
func (o *Overrides) Apply(in *sector.Instance) error {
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
	if IsIncomplete(err) {
		return fmt.Errorf("%w; add %s", err, o.missingFlags(*in))
	}
	return err
}

// IsIncomplete reports whether Apply found nothing wrong but a missing number of sectors or capacity.
func IsIncomplete(err error) bool {
	return errors.Is(err, sector.ErrNoMaxSectors) || errors.Is(err, sector.ErrNoCapacity)
}

// Recorded lays flags over those of a result's settings that make the instance. It
// reads no others, which may name components that this program lacks.
func Recorded(path string, record map[string]any, flags []Entry) (*Config, error) {
	relevant := map[string]any{}
	for _, option := range InstanceOptions() {
		if value := record[option.Name]; value != nil {
			relevant[option.Name] = value
		}
	}
	entries, err := recordEntries(path, relevant)
	if err != nil {
		return nil, err
	}
	if err := errors.Join(refuseConflicts(entries), refuseConflicts(flags)); err != nil {
		return nil, err
	}
	var c Config
	if err := c.apply(Library{}, append(entries, flags...), func(Option) bool { return true }); err != nil {
		return nil, err
	}
	return &c, nil
}
