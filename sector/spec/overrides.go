package spec

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/internal/parse"
	"github.com/branchprice/bp/sector"
)

// overrides are the settings that change the instance. At most one of Capacity, Slack and Balance is set.
type overrides struct {
	// Sectors is 0 to keep the instance's.
	Sectors int
	// Least asks for the least number of sectors that has a cover. Sectors is then the number at hand.
	Least    bool
	Capacity []sector.Decimal
	Slack    *float64
	rules
}

// overrideOptions returns the options that change the instance.
func overrideOptions() []driver.Option {
	return []driver.Option{
		{Name: "sectors", Parse: single(parseSectors), Help: "allow at most `K` sectors, or with least the fewest that have a cover"},
		{Name: "capacity", Form: driver.List, Parse: amounts("capacity"), Help: "set the capacities to `A,B`, one for each resource"},
		{Name: "slack", Parse: single(parseShare), Excludes: "capacity", Help: "set each capacity this `SHARE` above an even share: 0.3 or 30%"},
	}
}

func overridesOf(options driver.Options) *overrides {
	o := &overrides{Least: options["sectors"] == leastSectors, Capacity: driver.Value[[]sector.Decimal](options, "capacity")}
	o.Sectors, _ = options["sectors"].(int)
	o.Slack, o.rules = shareOf(options, "slack"), rulesOf(options)
	return o
}

// leastSectors is the value of --sectors that asks for the fewest.
const leastSectors = "least"

var errLeastNeedsSearch = errors.New("--sectors least takes a search, which only solving makes; give a number")

func parseSectors(text string) (any, error) {
	if strings.EqualFold(text, leastSectors) {
		return leastSectors, nil
	}
	count, err := parse.Positive(text)
	if err != nil && !strings.ContainsAny(text, "0123456789") {
		err = parse.Expected("a whole number of at least 1, or least", text)
	}
	return count, err
}

// shareOf returns nil if the option is not given.
func shareOf(options driver.Options, name string) *float64 {
	text, given := options[name].(string)
	if !given {
		return nil
	}
	share, _ := parse.Share(text) // parseShare wrote it.
	return &share
}

// amounts returns the reader of a list that holds an amount of some kind for each resource.
func amounts(kind string) func([]string) (any, error) {
	return func(texts []string) (any, error) {
		var list []sector.Decimal
		for _, text := range texts {
			amount, err := parseAmount(kind, text)
			if err != nil {
				return nil, err
			}
			list = append(list, amount)
		}
		return list, nil
	}
}

func parseAmount(kind, text string) (sector.Decimal, error) {
	amount, err := sector.ParseDecimal(text)
	if err == nil && amount.Sign() < 0 {
		err = parse.Expected("a "+kind+" of zero or more", text)
	}
	return amount, err
}

func joinAmounts(list []sector.Decimal) string {
	words := make([]string, len(list))
	for i, amount := range list {
		words[i] = amount.String()
	}
	return strings.Join(words, ",")
}

// parseShare returns a share in percent, since a bare number of 1 or more would not be read back.
func parseShare(text string) (string, error) {
	share, err := parse.Share(text)
	return inPercent(share), err
}

func inPercent(share float64) string {
	return strconv.FormatFloat(parse.ShiftPoint(share, 2), 'f', -1, 64) + "%"
}

// String returns the overrides as flags, or "" if there are none.
func (o *overrides) String() string { return strings.Join(o.flags(), " ") }

// flags returns each flag with its value.
func (o *overrides) flags() (flags []string) {
	if o.Least {
		flags = append(flags, "--sectors "+leastSectors)
	} else if o.Sectors > 0 {
		flags = append(flags, fmt.Sprintf("--sectors %d", o.Sectors))
	}
	if o.Capacity != nil {
		flags = append(flags, "--capacity "+joinAmounts(o.Capacity))
	}
	if o.Slack != nil {
		flags = append(flags, "--slack "+inPercent(*o.Slack))
	}
	return append(flags, o.rules.flags()...)
}

// withSectors returns the overrides with another number of sectors.
func (o *overrides) withSectors(count int) *overrides {
	other := *o
	other.Sectors = count
	return &other
}

// apply changes an instance, and checks that it is then complete. Under Least the number of sectors may stay open.
func (o *overrides) apply(in *sector.Instance) error {
	if o.Sectors > 0 || o.Least {
		in.MaxSectors = o.Sectors
	}
	if err := o.impose(in); err != nil {
		return err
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
	if o.Balance != nil && in.MaxSectors > 0 {
		if err := in.SetBalance(sector.DecimalOf(*o.Balance)); err != nil {
			return fmt.Errorf("--balance: %w", err)
		}
	}
	err := in.Validate()
	switch {
	case !isIncomplete(err):
		return err
	case o.Least && (o.sharesOut() || !lacksCapacity(in)):
		return nil
	case o.Least:
		return fmt.Errorf("%w, so the least number of sectors means nothing; add --capacity with a value for each resource", sector.ErrNoCapacity)
	}
	return fmt.Errorf("%w; add %s", err, o.missingFlags(*in))
}

func lacksCapacity(in *sector.Instance) bool {
	return slices.ContainsFunc(in.Resources, func(r sector.Resource) bool { return r.CapacityMissing })
}

// sharesOut reports whether the capacities follow from the number of sectors.
func (o *overrides) sharesOut() bool { return o.Slack != nil || o.Balance != nil }

// isIncomplete reports whether apply found nothing wrong but a missing number of sectors or capacity.
func isIncomplete(err error) bool {
	return errors.Is(err, sector.ErrNoMaxSectors) || errors.Is(err, sector.ErrNoCapacity)
}
