package primal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/branchprice/bp/sector"
)

const (
	// movingFee is what a repair pays for each vertex that changes its sector, in mean distances from a centre.
	movingFee = 4
	// A repair makes up to repairRounds runs on the whole network, each longer and hotter than the last by repairGrowth.
	repairRounds, repairGrowth = 7, 1.5
	// centerTrials is the most members of a given sector that are tried as its centre.
	centerTrials = 100
)

// Repair turns a plan that may break any rule into a cover in which few vertices have changed their sector.
// The plan's sectors may be any sets of vertices, and a negative Center is one that is not known. The result keeps their order.
//
// It makes the moves of [Anneal] for an effort in proportion to the number of vertices, or until ctx ends. If it finds no cover,
// it returns the plan that came nearest to one, or else nil. An error blames the instance, the objective or the plan's indices.
func Repair(ctx context.Context, in *sector.Instance, objective sector.Objective, plan []sector.Sector, seed uint64) (sectors []sector.Sector, isCover bool, _ error) {
	verifier, err := sector.NewVerifier(in)
	err = cmp.Or(err, checkPlan(in, objective, plan))
	if err != nil {
		return nil, false, err
	}
	if cover, err := verifier.Verify(objective, plan); err == nil {
		for _, s := range cover.Sectors {
			sectors = append(sectors, s.Sector)
		}
		return sectors, true, nil
	}
	model, err := sector.ModelOf(ctx, in, objective)
	if err != nil {
		if errors.Is(err, ctx.Err()) {
			err = nil
		}
		return nil, false, err
	}
	a := &anneal{}
	a.seeder = newSeeder(ctx, model, rand.New(rand.NewPCG(seed, 0)))
	if a.seeder == nil || !a.layPlan(ctx, plan) {
		return nil, false, nil
	}
	a.repair(ctx)
	sectors = a.sectors()
	_, err = verifier.Verify(objective, sectors)
	return sectors, err == nil, nil
}

func checkPlan(in *sector.Instance, objective sector.Objective, plan []sector.Sector) error {
	if !slices.Contains(sector.Objectives(), objective) {
		return fmt.Errorf("the objective %q is none of %v", objective, sector.Objectives())
	}
	isUnknown := func(v int) bool { return v < 0 || v >= len(in.Vertices) }
	for k, s := range plan {
		if s.Center >= len(in.Vertices) || slices.ContainsFunc(s.Vertices, isUnknown) {
			return fmt.Errorf("sector %d of the plan has an index that no vertex has", k+1)
		}
	}
	return nil
}

// layPlan starts the layout from a plan, and makes each vertex at home in its sector. It reports whether every vertex has an owner.
func (z *seeder) layPlan(ctx context.Context, plan []sector.Sector) bool {
	z.focusOnAll()
	plan = z.largestSectors(plan)
	home := slices.Repeat([]int32{-1}, len(z.owner))
	for s, given := range slices.Backward(plan) {
		for _, v := range given.Vertices {
			home[v] = int32(s)
		}
	}
	z.plantRequired(home)
	for s, given := range plan {
		if ctx.Err() != nil {
			return false
		}
		z.laySector(int32(s), given)
	}
	if !z.complete(ctx) {
		return false
	}
	if len(plan) == 0 {
		return true
	}
	z.weigh()
	z.intricate = true
	z.objective = sector.Median
	z.home = home
	z.fee = movingFee * z.unit
	for _, s := range z.region {
		z.plant(s, z.parts[s].ball) // to count the fees
	}
	return true
}

// largestSectors leaves out the empty sectors of a plan, and the smallest if there are too many.
func (z *seeder) largestSectors(plan []sector.Sector) []sector.Sector {
	var order []int
	for k, s := range plan {
		if len(s.Vertices) > 0 {
			order = append(order, k)
		}
	}
	slices.SortStableFunc(order, func(j, k int) int { return cmp.Compare(len(plan[k].Vertices), len(plan[j].Vertices)) })
	order = order[:min(len(order), len(z.parts))]
	slices.Sort(order)
	var kept []sector.Sector
	for _, k := range order {
		kept = append(kept, plan[k])
	}
	return kept
}

// plantRequired gives each required centre to the sector that is its home, or else to the last sector without a centre.
func (z *seeder) plantRequired(home []int32) {
	for _, center := range z.required {
		if s := home[center]; s >= 0 && z.parts[s].center < 0 {
			z.plant(s, z.ballFor(center, 0))
		}
	}
	s := int32(len(z.parts) - 1)
	for _, center := range z.missingCenters() {
		for z.parts[s].center >= 0 {
			s--
		}
		z.plant(s, z.ballFor(center, 0))
	}
}

// laySector gives a sector a centre, and those of the given vertices that are free and that it can reach.
func (z *seeder) laySector(s int32, given sector.Sector) {
	center := z.parts[s].center
	if center < 0 {
		center = z.centerFor(given)
	}
	if center < 0 {
		return
	}
	z.plant(s, z.ballAround(center, given.Vertices))
	for _, v := range given.Vertices {
		if z.owner[v] < 0 && z.parts[s].ball.Node(v) >= 0 {
			z.assign(int32(v), s)
		}
	}
}

// ballAround returns a ball with room for a sector of some vertices. It lacks those that lie very far from most others.
func (z *seeder) ballAround(center int32, vertices []int) *sector.Ball {
	return z.trees.BallOf(int(center), max(z.ballSize, 4*len(vertices)))
}

// centerFor returns the given centre if it can be one. Otherwise it returns the member whose tree has
// the most members below members alone, and of those the one with the least distances. It returns −1 if there is none.
func (z *seeder) centerFor(given sector.Sector) (best int32) {
	isTaken := func(v int) bool { return z.isCenter[v] || !z.mayBeCenter(int32(v)) }
	if given.Center >= 0 && !isTaken(given.Center) {
		return int32(given.Center)
	}
	isMember := make(map[int32]bool)
	for _, v := range given.Vertices {
		isMember[int32(v)] = true
	}
	candidates := slices.DeleteFunc(slices.Clone(given.Vertices), isTaken)
	z.random.Shuffle(len(candidates), func(j, k int) { candidates[j], candidates[k] = candidates[k], candidates[j] })
	best = -1
	most, least := 0, math.Inf(1)
	for _, center := range candidates[:min(len(candidates), centerTrials)] {
		ball := z.ballAround(int32(center), given.Vertices)
		count, sum := 0, 0.0
		for k := int32(0); int(k) < ball.Len(); {
			if !isMember[ball.Vertex[k]] {
				k = ball.End[k]
				continue
			}
			count++
			sum += z.weights[ball.Vertex[k]] * ball.Distance[k]
			k++
		}
		if count > most || count == most && sum < least {
			best, most, least = int32(center), count, sum
		}
	}
	return best
}

// repair anneals the whole network, and then regions with broken rules from new centres, ever longer until there is a cover.
func (a *anneal) repair(ctx context.Context) {
	noGuide := func() guide { return nil }
	heat := mildest
	for round := 0; round < repairRounds && ctx.Err() == nil; round++ {
		a.focusOnAll()
		a.swept = a.cool(ctx, int(wholeEffort*heat/mildest*float64(len(a.owner))), heat)
		for k := 0; k < len(a.parts) && a.swept.excess > 0 && round > 1 && ctx.Err() == nil; k++ {
			a.improveRegion(ctx, noGuide, regionEffort, isNoWorse)
			a.swept = a.total()
		}
		if a.swept.excess == 0 && round > 1 {
			return
		}
		heat *= repairGrowth
		a.starts += round
	}
}
