package spec

import (
	"context"
	"fmt"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/resultfile"
	"github.com/branchprice/bp/sector/internal/summary"
	"github.com/branchprice/bp/sector/primal"
)

// The most time that advice may take. A script, such as a benchmark, should hardly notice it.
const (
	adviceForPeople  = 10 * time.Second
	adviceForScripts = 250 * time.Millisecond
	// lateAdvice is allowed after the time limit, to read off the nearest plan what it would take.
	lateAdvice = 100 * time.Millisecond
)

// noCover is what is known of a search that ended without a cover.
type noCover struct {
	in        *sector.Instance
	names     summary.Names
	obstacles []sector.Obstruction
	// nearest is nil, or a plan that holds every vertex but has the faults.
	nearest *sector.Cover
	faults  []summary.Fault
	advice  []advice
}

func (in *instance) explainNoCover(ctx context.Context, result *framework.Result[sector.Sector], forPeople bool) *noCover {
	changes := in.changes
	if changes.Least { // Without shares, no number of sectors has a cover unless the greatest has.
		changes = changes.withSectors(len(in.asRead.Vertices))
	}
	variant, err := in.under(changes)
	found := &noCover{in: variant, names: in.names(nil)}
	proved := result.Status == framework.Infeasible
	if err != nil || in.hasCutoff.Load() && variant.Obstacle() == "" || changes.Least && (changes.sharesOut() || !proved) {
		return found
	}
	var nearest []sector.Sector
	if keeper := in.nearest.Load(); keeper != nil {
		nearest = keeper.Plan()
	}
	budget := adviceForScripts
	if forPeople {
		budget = adviceForPeople
	}
	if proved {
		found.obstacles = variant.Obstacles()
		if forPeople {
			in.source.Note(fmt.Sprintf("there is no cover; trying changes that give one, for up to %v", budget))
		}
	} else {
		ctx, budget = context.WithoutCancel(ctx), lateAdvice
	}
	ctx, cancel := context.WithTimeout(ctx, budget)
	defer cancel()
	if proved && nearest == nil && found.obstacles == nil {
		limited, cancel := context.WithTimeout(ctx, budget/probesInBudget)
		nearest, _, _ = primal.Repair(limited, variant, in.objective, nil, 0) // There is then no nearest plan.
		cancel()
	}
	if nearest != nil {
		if priced, faults, _ := in.inspect(variant, nearest, nil); faults != nil {
			found.nearest, found.faults = priced, faults
		}
	}
	a := &adviser{in: in, changes: changes, variant: variant, nearest: nearest, probeTime: budget / probesInBudget}
	found.advice = a.advise(ctx, proved)
	return found
}

func (n *noCover) String() string {
	var obstacles, advice []string
	for _, obstacle := range n.obstacles {
		obstacles = append(obstacles, obstacle.Message)
	}
	for _, a := range n.advice {
		advice = append(advice, a.Change)
	}
	if len(obstacles) == 1 { // The status has said it.
		obstacles = nil
	}
	nearest := ""
	if n.nearest != nil {
		heading := fmt.Sprintf("The nearest plan that was found is NOT a cover. It costs %s, and breaks these rules:", figure(n.nearest.Cost))
		nearest = summary.Paragraphs(summary.List(heading, summary.Texts(n.faults)), summary.Cover(n.in, n.nearest, n.names))
	}
	return summary.Paragraphs(
		summary.List("All this stands in the way:", obstacles),
		nearest,
		summary.List("Each of these changes was tried, and gives a cover:", advice),
	)
}

type obstacleDetail struct {
	Message  string   `json:"message"`
	Vertices []string `json:"vertices,omitempty"`
}

type nearestDetails struct {
	Cost    float64             `json:"cost"`
	Broken  []faultDetail       `json:"broken"`
	Sectors []resultfile.Sector `json:"plan"`
}

func (n *noCover) addTo(all *details) {
	for _, obstacle := range n.obstacles {
		all.Obstacles = append(all.Obstacles, obstacleDetail{obstacle.Message, idsOf(n.in, obstacle.Vertices)})
	}
	if n.nearest != nil {
		all.Nearest = &nearestDetails{n.nearest.Cost, faultDetails(n.in, n.faults), resultfile.Of(n.in, n.nearest)}
	}
	all.Advice = n.advice
}

// planOr returns what the maps show in place of a cover. If n is nil, it returns the plan of the cover, which may be nil too.
func (n *noCover) planOr(in *sector.Instance, cover *sector.Cover) *plan.Plan {
	if n == nil {
		return plan.New(in, cover)
	}
	p := plan.New(in, n.nearest)
	p.Nearest = n.nearest != nil
	for _, obstacle := range n.obstacles {
		p.Marks = append(p.Marks, plan.Mark{Text: obstacle.Message, Vertices: obstacle.Vertices})
	}
	for _, fault := range n.faults {
		mark := plan.Mark{Text: fault.Text, Vertices: fault.Vertices}
		if mark.Vertices == nil && fault.Sector >= 0 {
			mark.Vertices = []int{n.nearest.Sectors[fault.Sector].Center}
		}
		p.Marks = append(p.Marks, mark)
	}
	for _, a := range n.advice {
		p.Advice = append(p.Advice, a.Change)
	}
	return p
}
