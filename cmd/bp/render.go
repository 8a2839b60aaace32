package main

import (
	"path/filepath"
	"strings"
	"sync"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/page"
	"github.com/branchprice/bp/internal/plan"
	"github.com/branchprice/bp/internal/planfile"
	"github.com/branchprice/bp/internal/report"
	"github.com/branchprice/bp/internal/sectormap"
	"github.com/branchprice/bp/sector"
)

// rendering turns an outcome into files. What several of them need is worked out once, and only if one does.
type rendering struct {
	outcome
	plan func() *plan.Plan
	draw func() *sectormap.Map
	// warning says where the last file falls short of its format.
	warning string
}

func renderingOf(found outcome) *rendering {
	r := &rendering{outcome: found}
	r.plan = sync.OnceValue(func() *plan.Plan {
		if found.input == nil {
			return plan.New(&sector.Instance{}, nil)
		}
		p := plan.New(found.input.instance, found.result.Cover)
		for _, point := range found.input.points {
			if point.HasCoordinates {
				p.Stops = append(p.Stops, plan.Stop{ID: point.ID, Vertex: point.Vertex, At: point.At})
			}
		}
		return p
	})
	r.draw = sync.OnceValue(func() *sectormap.Map { return sectormap.New(r.plan()) })
	return r
}

// name is the instance's own, or else its file's.
func (o outcome) name() string {
	if in := o.instance(); in != nil && in.Name != "" {
		return in.Name
	}
	return strings.TrimSuffix(filepath.Base(o.path), filepath.Ext(o.path))
}

func (o outcome) unaudited() bool { return o.plugins.with(unauditedProofs) != nil }

func (r *rendering) csv() ([]byte, error) { return planfile.CSV(r.plan()) }

func (r *rendering) geoJSON() (data []byte, err error) {
	data, r.warning, err = planfile.GeoJSON(r.plan(), r.draw().Colors, planfile.About{
		Instance: r.name(), Objective: string(r.settings.Objective), Status: string(r.result.Status),
		Value: format.Figure(r.result.Value), Bound: format.Figure(r.result.Bound), Unaudited: r.unaudited(),
	})
	return data, err
}

func (r *rendering) svg() ([]byte, error) {
	headline := report.Headline(r.plan().Instance, r.settings.Objective, r.result)
	if r.unaudited() {
		headline += ", by an unaudited plugin"
	}
	return r.draw().SVG(sectormap.Caption{Title: r.name(), Subtitle: headline, Credit: r.plan().Instance.Credit}), nil
}

func (r *rendering) html() ([]byte, error) {
	return page.HTML(r.draw(), page.Run{
		Name: r.name(), Objective: r.settings.Objective, Result: r.result, History: r.monitor.History(),
		Threads: r.settings.Search.Threads, Settings: r.settings.Record(), Version: version(), Trust: strings.TrimSpace(r.plugins.trust()),
	})
}
