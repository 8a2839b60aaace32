package oracles

import (
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/framework/mippricer"
	"github.com/branchprice/bp/internal/sectorkit/sectormip"
	"github.com/branchprice/bp/sector"
)

// MIP gives HiGHS the pricing model of the thesis (2.3.1; with penalties, 3.2.3). It is slow, and a reference.
func MIP() framework.Component[sector.Oracle] {
	return framework.Component[sector.Oracle]{
		Name:    "mip",
		Summary: "the pricing model given to HiGHS: slow, and a reference (thesis 2.3.1, 3.2.3)",
		Build: func([]framework.Parameter) (sector.Oracle, error) {
			oracle, err := mippricer.New(mippricer.Model[sector.Problem, sector.Sector]{State: pricingMIP, Read: mipSector, Cut: mipCut})
			if err != nil {
				return nil, err
			}
			return oracle, nil
		},
	}
}

// pricingMIP states a problem. Column k says whether the sector holds node k.
func pricingMIP(p *sector.Problem) (highs.MIP, float64) {
	b := sectormip.Builder{MIP: highs.MIP{Maximize: true}}
	block := b.AddBlock(p.Tree, p.Demand, p.Capacity)
	for k, profit := range p.Profit {
		b.Columns[k].Cost = profit
	}
	if len(p.Penalty) > 0 {
		b.Offset = -p.Penalty[0]
		b.AddSteps(block, p.Penalty, func(height float64) float64 { return -height })
	}
	b.Columns[0].Lower = 1
	for _, k := range p.Forced {
		b.Columns[k].Lower = 1
	}
	for _, k := range p.Forbidden {
		if b.Columns[k].Lower == 0 {
			b.Columns[k].Upper = 0
		} else { // crossed bounds would be an error, not an answer
			b.Rows = append(b.Rows, sectormip.NotAll([]int{k}))
		}
	}
	return b.MIP, p.Cutoff
}

func mipSector(p *sector.Problem, values []float64) sector.Sector {
	return p.Tree.Sector(sectormip.Block{Tree: p.Tree}.Chosen(values))
}

// mipCut excludes a sector that fits only within HiGHS's tolerance, and all that contain it.
func mipCut(p *sector.Problem, values []float64) []lp.Row {
	nodes := sectormip.Block{Tree: p.Tree}.Chosen(values)
	if _, err := p.Value(p.Tree.Sector(nodes)); err != nil {
		return []lp.Row{sectormip.NotAll(nodes)}
	}
	return nil
}
