// Package generate makes instances. The same options give the same instance on
// every platform: chance comes from PCG, and floats see only correctly rounded operations.
package generate

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"

	"github.com/branchprice/bp/sector"
)

// Options holds what every kind of instance needs.
type Options struct {
	Seed      uint64
	Resources int
	// Sectors is 0, and Slack nil, for the default of the kind. A slack of 0.3 is 30% above an even share.
	Sectors int
	Slack   *float64
}

// Each part of an instance has its own stream of chance, so that an option changes only what it names.
const (
	pointStream = iota
	lengthStream
	directionStream
	demandStream
)

func (o Options) random(stream uint64) *rand.Rand { return rand.New(rand.NewPCG(o.Seed, stream)) }

func (o Options) check(vertices, maxVertices int) error {
	switch {
	case vertices < 1 || vertices > maxVertices:
		return fmt.Errorf("the number of vertices must be from 1 to %d, not %d", maxVertices, vertices)
	case o.Resources < 0 || o.Resources > sector.MaxResources:
		return fmt.Errorf("the number of resources must be from 0 to %d, not %d", sector.MaxResources, o.Resources)
	case o.Sectors < 0 || o.Sectors > vertices:
		return fmt.Errorf("the number of sectors must be from 1 to the number of vertices, %d, not %d", vertices, o.Sectors)
	}
	return nil
}

// resources returns the resources, as yet without capacities.
func (o Options) resources() []sector.Resource {
	resources := make([]sector.Resource, o.Resources)
	for r := range resources {
		resources[r] = sector.Resource{Name: "resource" + strconv.Itoa(r+1), CapacityMissing: true}
	}
	return resources
}

// limit settles the sectors and the capacities: as the options say, or else as the instance has them, or else by the defaults.
func (o Options) limit(in *sector.Instance, verticesPerSector int, slack float64) error {
	in.MaxSectors = cmp.Or(o.Sectors, in.MaxSectors, (len(in.Vertices)+verticesPerSector-1)/verticesPerSector)
	if o.Slack != nil {
		slack = *o.Slack
	}
	if o.Slack != nil || len(in.Resources) > 0 && in.Resources[0].CapacityMissing {
		if err := in.SetSlack(sector.DecimalOf(slack)); err != nil {
			return err
		}
	}
	return checkRoom(in)
}

// checkRoom refuses an instance that plainly has no cover.
func checkRoom(in *sector.Instance) error {
	for r, resource := range in.Resources {
		capacity := resource.Capacity.Rat()
		room := new(big.Rat).Mul(capacity, big.NewRat(int64(in.MaxSectors), 1))
		for _, vertex := range in.Vertices {
			demand := vertex.Demand[r].Rat()
			if demand.Cmp(capacity) > 0 {
				return fmt.Errorf("no cover could exist: vertex %.60q needs %v, above the capacity of %v; give more slack or fewer sectors",
					vertex.ID, vertex.Demand[r], resource.Capacity)
			}
			room.Sub(room, demand)
		}
		if room.Sign() < 0 {
			return fmt.Errorf("no cover could exist: %d sectors with a capacity of %v cannot hold the total demand; give more slack",
				in.MaxSectors, resource.Capacity)
		}
	}
	return nil
}

type point struct{ x, y int }

func (p point) distance(q point) float64 {
	dx, dy := int64(p.x-q.x), int64(p.y-q.y)
	return math.Sqrt(float64(dx*dx + dy*dy))
}

// verticesAt numbers the points from 1.
func verticesAt(points []point) []sector.Vertex {
	vertices := make([]sector.Vertex, len(points))
	for v, p := range points {
		vertices[v] = sector.Vertex{ID: strconv.Itoa(v + 1), X: whole(p.x), Y: whole(p.y), HasCoordinates: true}
	}
	return vertices
}

func whole(n int) sector.Decimal { return sector.DecimalOf(float64(n)) }
