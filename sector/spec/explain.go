package spec

import (
	"context"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/summary"
)

// details is what a result holds under its key "details". docs/formats.md describes it.
type details struct {
	Least     *leastDetails    `json:"least,omitempty"`
	Start     *startDetails    `json:"start,omitempty"`
	Obstacles []obstacleDetail `json:"obstacles,omitempty"`
	Nearest   *nearestDetails  `json:"nearest,omitempty"`
	Advice    []advice         `json:"advice,omitempty"`
}

// faultDetail is a broken rule. Sector counts from 1.
type faultDetail struct {
	Rule     sector.Rule `json:"rule"`
	Sector   int         `json:"sector,omitempty"`
	Resource *string     `json:"resource,omitempty"`
	Excess   float64     `json:"excess,omitempty"`
	Vertices []string    `json:"vertices,omitempty"`
	Message  string      `json:"message"`
}

func faultDetails(in *sector.Instance, faults []summary.Fault) []faultDetail {
	all := []faultDetail{}
	for _, fault := range faults {
		detail := faultDetail{Rule: fault.Rule, Sector: fault.Sector + 1, Excess: fault.Amount, Vertices: idsOf(in, fault.Vertices), Message: fault.Text}
		if fault.Resource >= 0 {
			detail.Resource = &in.Resources[fault.Resource].Name
		}
		all = append(all, detail)
	}
	return all
}

func idsOf(in *sector.Instance, vertices []int) (ids []string) {
	for _, v := range vertices {
		ids = append(ids, in.Vertices[v].ID)
	}
	return ids
}

// Explain implements [driver.Explainer].
func (in *instance) Explain(ctx context.Context, result *framework.Result[sector.Sector], forPeople bool) driver.Explanation {
	var cover *sector.Cover
	if len(result.Solution.Columns) > 0 {
		cover = in.verified
	}
	all, text := &details{Least: in.least.Load()}, ""
	if all.Least != nil {
		text = all.Least.String()
	}
	if in.given != nil && in.given.start != nil {
		var comparison string
		comparison, all.Start = in.explainStart(cover)
		text = summary.Paragraphs(text, comparison)
	}
	if cover == nil {
		found := in.explainNoCover(ctx, result, forPeople)
		in.noCover.Store(found)
		text = summary.Paragraphs(text, found.String())
		found.addTo(all)
	}
	if text == "" {
		return driver.Explanation{}
	}
	return driver.Explanation{Text: text, Details: all}
}
