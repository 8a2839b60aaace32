package primal

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/branchprice/bp/sector"
)

// seeder gives a region new centres, and each of its vertices to the nearest.
type seeder struct {
	*cooler
	// remoteness is a vertex's distance from the nearest centre, as a multiple of that centre's usual radius.
	remoteness []float64
	// usualRadii holds that of each vertex as a centre, or 0 until it is needed.
	usualRadii []float64
	// offers holds the nearest sector so far of each vertex that needs an owner.
	offers []offer
}

type offer struct {
	sector   int32
	distance float64
}

// contestants is the least number of vertices from which a new centre is chosen.
const contestants = 4

// newSeeder returns nil if ctx ends first, or if it is plain that the model has no cover.
func newSeeder(ctx context.Context, model *sector.Model, random *rand.Rand) *seeder {
	t := newTerrain(ctx, model)
	if t == nil {
		return nil
	}
	n := model.Size()
	z := &seeder{
		cooler:     newCooler(newWalk(newLayout(t), random)),
		remoteness: make([]float64, n),
		usualRadii: make([]float64, n),
		offers:     make([]offer, n),
	}
	z.effort = 4000 * n
	return z
}

// follow starts a layout from the heaviest sectors of a guide, and completes it. It passes over a sector
// of which less than a part is still free. It reports whether every vertex has an owner.
func (z *seeder) follow(ctx context.Context, guide guide, leastFree float64) bool {
	z.focusOnAll()
	z.lay(z.guidedSectors(guide), leastFree)
	return z.complete(ctx)
}

// replace puts other sectors in the place of the region's, and reports whether every vertex has an owner.
func (z *seeder) replace(ctx context.Context, sectors []sector.Sector) bool {
	z.lay(sectors, 0)
	return z.complete(ctx)
}

// lay empties the region, and fills it with the first sectors of which at least a part is still free.
func (z *seeder) lay(sectors []sector.Sector, leastFree float64) {
	for _, s := range z.region {
		z.uproot(s)
	}
	idle := z.region
	if z.net.MinSectors > 0 { // The sectors that must stay come first.
		idle = slices.Sorted(slices.Values(idle))
	}
	reserved := len(z.missingCenters())
	var free []int
	for _, next := range sectors {
		z.effort += 10 * len(next.Vertices)
		free = slices.DeleteFunc(append(free[:0], next.Vertices...), func(v int) bool { return z.owner[v] >= 0 })
		switch {
		case len(idle) == 0 || z.isCenter[next.Center]:
			continue
		case isRequired(z.net, int32(next.Center)):
			reserved--
		case len(idle) == reserved || len(free) == 0 && !(z.mayPad() && leastFree == 0) || float64(len(free)) < leastFree*float64(len(next.Vertices)):
			continue
		}
		z.settleIn(idle[0], next)
		idle = idle[1:]
	}
}

// settleIn makes an empty sector the given one. It owns the vertices that are free, and takes the others as pads if it needs them.
func (z *seeder) settleIn(s int32, given sector.Sector) {
	z.plant(s, z.ballWith(given))
	for _, v := range given.Vertices {
		if z.owner[v] < 0 {
			z.assign(int32(v), s)
		}
	}
	if !z.mayPad() || z.excess(&z.parts[s]) == 0 && len(z.parts[s].owned) > 0 {
		return
	}
	for _, v := range given.Vertices {
		if !z.parts[s].holds(int32(v)) {
			z.togglePad(int32(v), s)
		}
	}
}

// missingCenters lists the required centres that no sector has.
func (l *layout) missingCenters() []int32 {
	l.effort += 2 * len(l.required)
	return slices.DeleteFunc(slices.Clone(l.required), func(v int32) bool { return l.isCenter[v] })
}

// guideOverlap is the least part of a sector of a relaxation that must be free for the sector to be taken.
const guideOverlap = 0.5

// ballWith returns a ball that holds a sector.
func (l *layout) ballWith(s sector.Sector) *sector.Ball {
	l.effort += 20 * len(s.Vertices)
	return l.ballFor(int32(s.Center), l.model.Radius(s))
}

// complete finds centres for the region's sectors that have none, and owners for its vertices that have none. It reports whether it could.
func (z *seeder) complete(ctx context.Context) bool {
	if !slices.ContainsFunc(z.region, func(s int32) bool { return z.parts[s].center < 0 }) {
		return z.adoptOrphans(ctx)
	}
	for _, v := range z.vertices {
		z.remoteness[v] = math.Inf(1)
	}
	missing := z.missingCenters()
	for _, s := range z.region {
		if z.parts[s].center < 0 && len(missing) > 0 {
			z.plant(s, z.ballFor(missing[0], 0))
			missing = missing[1:]
		}
		if z.parts[s].center >= 0 {
			z.approach(z.parts[s].ball)
		}
	}
	for _, s := range z.region {
		if z.parts[s].center >= 0 {
			continue
		}
		center := z.remoteVertex()
		if center < 0 || ctx.Err() != nil {
			return false
		}
		z.plant(s, z.ballFor(center, 0))
		z.approach(z.parts[s].ball)
	}
	return z.adoptOrphans(ctx)
}

// approach lowers the remoteness of the vertices around a centre.
func (z *seeder) approach(ball *sector.Ball) {
	radius := &z.usualRadii[ball.Center()]
	if *radius == 0 {
		z.effort += 80 * ball.Len()
		*radius = z.usualRadius(ball) + math.SmallestNonzeroFloat64
	}
	z.effort += 3 * ball.Len()
	for k, v := range ball.Vertex {
		z.remoteness[v] = min(z.remoteness[v], ball.Distance[k] / *radius)
	}
}

// remoteVertex returns the most remote of a few random vertices of the region, much as k-means++ does. It returns −1 if none can become a centre.
func (z *seeder) remoteVertex() int32 {
	best := int32(-1)
	count := contestants + len(z.region)/4
	for range min(count, 30) {
		z.effort += 20
		at := z.random.IntN(len(z.vertices))
		for k := range z.vertices {
			v := z.vertices[(at+k)%len(z.vertices)]
			if z.isCenter[v] || !z.mayBeCenter(v) {
				continue
			}
			if best < 0 || z.remoteness[v] > z.remoteness[best] {
				best = v
			}
			break
		}
	}
	return best
}

// maxEvictions limits how often a vertex that no centre reaches takes the place of a centre.
const maxEvictions = 20

// adoptOrphans gives each vertex without an owner to the nearest centre of the region, and reports whether all have one.
func (z *seeder) adoptOrphans(ctx context.Context) bool {
	for evictions := 0; evictions <= maxEvictions && ctx.Err() == nil; {
		orphans := z.assignToNearest()
		if len(orphans) == 0 {
			return true
		}
		if z.widenAround(orphans) {
			continue
		}
		evictions++
		v := z.nearestCandidate(pick(orphans, z.random.Uint64()))
		if z.isCenter[v] {
			continue
		}
		if s := pick(z.region, z.random.Uint64()); !z.isPinned(&z.parts[s]) {
			z.uproot(s)
			z.plant(s, z.ballFor(v, 0))
		}
	}
	return false
}

// assignToNearest gives each vertex without an owner to the nearest centre that sees it, and returns those that none sees.
func (z *seeder) assignToNearest() (orphans []int32) {
	for _, v := range z.vertices {
		z.offers[v] = offer{-1, math.Inf(1)}
	}
	for _, s := range z.region {
		ball := z.parts[s].ball
		z.effort += 3 * ball.Len()
		for k, v := range ball.Vertex {
			if ball.Distance[k] < z.offers[v].distance {
				z.offers[v] = offer{s, ball.Distance[k]}
			}
		}
	}
	for _, v := range z.vertices {
		switch {
		case z.owner[v] >= 0:
		case z.offers[v].sector >= 0:
			z.assign(v, z.offers[v].sector)
		default:
			orphans = append(orphans, v)
		}
	}
	return orphans
}

// widenAround doubles the balls of the sectors next to some orphans, or failing that all of the region's. It reports whether any could grow.
func (z *seeder) widenAround(orphans []int32) bool {
	var around []int32
	for _, v := range orphans {
		for _, u := range z.near[v] {
			if s := z.owner[u]; s >= 0 && z.inRegion[s] {
				around = append(around, s)
			}
		}
	}
	slices.Sort(around)
	return z.widen(slices.Compact(around)) || z.widen(z.region)
}

// widen doubles the balls of some sectors, up to a few times the size of the region. It reports whether any could grow.
func (z *seeder) widen(sectors []int32) (grown bool) {
	for _, s := range sectors {
		ball := z.parts[s].ball
		if math.IsInf(ball.Radius, 1) || ball.Len() > 4*len(z.vertices) {
			continue
		}
		z.effort += 200 * ball.Len()
		z.plant(s, z.trees.BallOf(ball.Center(), 2*ball.Len()))
		grown = true
	}
	return grown
}
