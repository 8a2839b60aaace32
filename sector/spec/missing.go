package spec

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/input"
)

// Sectors of a network overlap, and none is filled to the brim, so a cover needs room above an even share.
const (
	roomOfPoints  = 10
	roomOfNetwork = 30
)

// missingFlags suggests the flags that would complete an instance.
func (o *overrides) missingFlags(in sector.Instance) string {
	percent := roomOfNetwork
	if in.Metric != "" || in.Distances != nil {
		percent = roomOfPoints
	}
	flags := ""
	if in.MaxSectors == 0 {
		if least := input.LeastSectors(&in); least > 0 && !lacksCapacity(&in) && !o.sharesOut() {
			return fmt.Sprintf("--sectors least when solving, which finds the fewest that have a cover, or give a number; the total demand alone fills %d", least)
		}
		in.MaxSectors = max(2, int(math.Round(math.Sqrt(float64(len(in.Vertices)))/2)))
		in.MaxSectors = min(max(in.MaxSectors, in.MinSectors), len(in.Vertices))
		flags = fmt.Sprintf("--sectors %d", in.MaxSectors)
		if !lacksCapacity(&in) || o.sharesOut() {
			return flags
		}
		flags += " and "
	}
	percent = max(percent, slackForHeaviest(&in))
	in.Resources = slices.Clone(in.Resources)
	if err := in.SetSlack(sector.DecimalOf(float64(percent) / 100)); err != nil {
		return flags + "--capacity with a value for each resource"
	}
	return fmt.Sprintf("%s--slack %d%%, which is --capacity %s", flags, percent, joinAmounts(capacitiesOf(&in)))
}

// slackForHeaviest returns a slack, in whole tens of percent, under which every vertex fits a sector.
func slackForHeaviest(in *sector.Instance) (percent int) {
	for r := range in.Resources {
		total, heaviest := 0.0, 0.0
		for _, v := range in.Vertices {
			demand := v.Demand[r].Float64()
			total, heaviest = total+demand, max(heaviest, demand)
		}
		if total > 0 {
			percent = max(percent, 10*(int(10*heaviest/total*float64(in.MaxSectors))-9))
		}
	}
	return percent
}

// resourceNames ends an error about the number of capacities.
func resourceNames(in *sector.Instance) string {
	var names []string
	for _, resource := range in.Resources {
		names = append(names, format.Quoted(resource.Name))
	}
	if names == nil {
		return ""
	}
	return "; the resources are " + strings.Join(names, ", ") + ", and --resources chooses among them"
}
