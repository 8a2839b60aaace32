package summary

import (
	"fmt"
	"strings"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector"
)

// Rules says in a line which planning rules an instance has. It is empty if there are none.
func Rules(in *sector.Instance) string {
	var rules []string
	if in.Partition {
		rules = append(rules, "no overlap")
	}
	if in.MinSectors > 0 {
		rules = append(rules, sectorCount(in))
	}
	for r, resource := range in.Resources {
		switch {
		case resource.Minimum.Sign() == 0:
		case resource.CapacityMissing:
			rules = append(rules, fmt.Sprintf("%s at least %v", resourceName(in, r), resource.Minimum))
		default:
			rules = append(rules, fmt.Sprintf("%s from %v to %v", resourceName(in, r), resource.Minimum, resource.Capacity))
		}
	}
	if in.MaxRadius != nil {
		rules = append(rules, fmt.Sprintf("at most %v from the centre", *in.MaxRadius))
	}
	return strings.Join(append(rules, vertexRules(in)...), "; ")
}

func sectorCount(in *sector.Instance) string {
	switch in.MaxSectors {
	case 0:
		return "at least " + human.Count(in.MinSectors, "sector", "sectors")
	case in.MinSectors:
		return "exactly " + human.Count(in.MinSectors, "sector", "sectors")
	}
	return fmt.Sprintf("%d to %d sectors", in.MinSectors, in.MaxSectors)
}

func vertexRules(in *sector.Instance) (rules []string) {
	centers, weighted := map[sector.CenterRule]int{}, false
	for _, v := range in.Vertices {
		centers[v.Center]++
		weighted = weighted || v.Weight != nil && *v.Weight != sector.DecimalOf(1)
	}
	if required := centers[sector.CenterRequired]; required > 0 {
		rules = append(rules, human.Count(required, "required centre", "required centres"))
	}
	if never := centers[sector.CenterNever]; never > 0 {
		rules = append(rules, human.Count(len(in.Vertices)-never, "vertex", "vertices")+" may be a centre")
	}
	if weighted {
		rules = append(rules, "weighted distances")
	}
	return rules
}
