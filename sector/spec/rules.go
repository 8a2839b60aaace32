package spec

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/parse"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/input"
)

// rules are the overrides that state planning rules. One that is nil leaves the instance its own.
// The centres and the weights come from files, so the readers set those.
type rules struct {
	Balance    *float64
	Partition  *onOff
	MinSectors *int
	Minimum    []sector.Decimal
	MaxRadius  *sector.Decimal
	// AnyRadius lifts the instance's own limit.
	AnyRadius bool
	// Lifted lists the rules for centres that no vertex keeps. No flag sets it; advice tries it.
	Lifted []sector.CenterRule
}

// onOff is a switch that the driver keeps even when it is off, so that it can lift a rule of the instance's file.
type onOff bool

// noLimit is the value of --max-radius that lifts the limit.
const noLimit = "none"

func ruleOptions() []driver.Option {
	options := []driver.Option{
		{
			Name: "balance", Parse: single(parseShare), Excludes: "capacity,slack,minimum,min-sectors",
			Help: "make exactly K sectors without overlap, each load within this `SHARE` of the mean: 5%",
		},
		{Name: "partition", Form: driver.Switch, Parse: single(parseOnOff), Help: "let no vertex be in two sectors"},
		{Name: "min-sectors", Parse: driver.WholeNumber(0, math.MaxInt32), Help: "make at least `K` sectors"},
		{Name: "minimum", Form: driver.List, Parse: amounts("minimum"), Help: "give each sector a load of at least `A,B`, one for each resource"},
		{Name: "max-radius", Parse: single(parseRadius), Help: "keep every member within this `DISTANCE` of its centre, or none"},
		{Name: "centers", Path: true, Help: "make a centre of each place in `FILE`, by id, name or position"},
		{Name: "candidates", Path: true, Help: "choose the centres only among the places in `FILE`"},
		{Name: "weight", Help: "multiply each distance in median by the vertex's amount in this `COLUMN`"},
	}
	for i := range options {
		options[i].Group = "Planning rules"
	}
	return options
}

func parseOnOff(text string) (onOff, error) {
	on, err := parse.Bool(text)
	return onOff(on), err
}

func parseRadius(text string) (any, error) {
	if strings.EqualFold(text, noLimit) {
		return noLimit, nil
	}
	radius, err := parseAmount("distance", text)
	if err != nil {
		return nil, parse.Expected("a distance of zero or more in the instance's own lengths (metres on a map), or none", text)
	}
	return radius, nil
}

func rulesOf(options driver.Options) rules {
	return rules{
		Balance:    shareOf(options, "balance"),
		Partition:  optional[onOff](options, "partition"),
		MinSectors: optional[int](options, "min-sectors"),
		Minimum:    driver.Value[[]sector.Decimal](options, "minimum"),
		MaxRadius:  optional[sector.Decimal](options, "max-radius"),
		AnyRadius:  options["max-radius"] == noLimit,
	}
}

// optional returns nil unless an option has a value of type T.
func optional[T any](options driver.Options, name string) *T {
	if value, given := options[name].(T); given {
		return &value
	}
	return nil
}

// flags returns the rules as they stand on a command line.
func (r rules) flags() (flags []string) {
	if r.Balance != nil {
		flags = append(flags, "--balance "+inPercent(*r.Balance))
	}
	if r.Partition != nil {
		flags = append(flags, map[onOff]string{true: "--partition", false: "--partition=false"}[*r.Partition])
	}
	if r.MinSectors != nil {
		flags = append(flags, fmt.Sprintf("--min-sectors %d", *r.MinSectors))
	}
	if r.Minimum != nil {
		flags = append(flags, "--minimum "+joinAmounts(r.Minimum))
	}
	if r.MaxRadius != nil {
		flags = append(flags, "--max-radius "+r.MaxRadius.String())
	}
	if r.AnyRadius {
		flags = append(flags, "--max-radius "+noLimit)
	}
	return flags
}

// impose sets all the rules but the balance, which needs the number of sectors.
func (r rules) impose(in *sector.Instance) error {
	if err := r.check(in); err != nil {
		return err
	}
	if r.Partition != nil {
		in.Partition = bool(*r.Partition)
	}
	if r.MinSectors != nil {
		in.MinSectors = *r.MinSectors
	}
	for k, minimum := range r.Minimum {
		in.Resources[k].Minimum = minimum
	}
	if r.MaxRadius != nil || r.AnyRadius {
		in.MaxRadius = r.MaxRadius
	}
	if r.Lifted != nil {
		in.Vertices = slices.Clone(in.Vertices)
		for v, vertex := range in.Vertices {
			if slices.Contains(r.Lifted, vertex.Center) {
				in.Vertices[v].Center = sector.CenterAllowed
			}
		}
	}
	return nil
}

func (r rules) check(in *sector.Instance) error {
	switch {
	case r.Balance != nil && r.Partition != nil && !bool(*r.Partition):
		return errors.New("--balance asks for a partition, and --partition=false for none; give one of them")
	case r.Balance != nil && len(in.Resources) == 0:
		return errors.New("--balance: the instance has no demand to balance; --demands FILE gives it some")
	case r.MinSectors != nil && in.MaxSectors > 0 && *r.MinSectors > in.MaxSectors:
		return fmt.Errorf("--min-sectors %d asks for more than the %d allowed; raise --sectors", *r.MinSectors, in.MaxSectors)
	case r.Minimum != nil && len(r.Minimum) != len(in.Resources):
		return fmt.Errorf("--minimum: one minimum is needed for each resource: the instance has %d, not %d%s", len(in.Resources), len(r.Minimum), resourceNames(in))
	}
	return nil
}

// settleWeight leaves the column of --weight a resource too, unless nothing gives it a capacity.
func (o *overrides) settleWeight(data *input.Data, options input.Options) {
	in, r := data.Instance, data.ResourceNamed(options.Weight)
	if options.Weight == "" || options.Resources != nil || r < 0 || !in.Resources[r].CapacityMissing {
		return
	}
	name := format.Quoted(in.Resources[r].Name)
	if o.sharesOut() || len(o.Capacity) == len(in.Resources) {
		data.Assumed = append(data.Assumed, name+" is a demand as well as the weight (--resources chooses)")
		return
	}
	data.Assumed = append(data.Assumed, name+" is only the weight, as it has no capacity (--resources chooses)")
	data.DropResource(r)
}
