package depthfirst

// effort limits one attempt at a level.
type effort struct {
	// steps is the number of subgradient steps on the multipliers.
	steps int
	// nodes is the budget of the search, and fronts the most fronts that it may use.
	nodes  int64
	fronts int
	// labels is the most labels that a front has for one stop.
	labels int
	// width, unless it is 0, lets a beam of up to that width take the place of the search.
	width int
	// copies is the mean number of copies into which a stop may be unfolded.
	copies int
}

const (
	firstSteps, laterSteps = 3, 10
	// hastyAttempts is the number of attempts after which a hasty problem gives a level up.
	hastyAttempts = 3
	// roughLevels is the number of levels that a rough problem tries.
	roughLevels = 5
	// leastWidth is the width of the narrowest beam.
	leastWidth = 8
	// However hard a problem is, its aids stay within about 200 MB: an unfolding has up to maxCopies stops, and a front up to maxLabels labels.
	maxCopies = 1 << 14
	maxLabels = 1 << 20
	// growth is the factor by which a search, or a beam, grows from one try to the next.
	growth = 8
)

// A level with up to fewStops stops is searched faster without any aid. The first attempt at another level visits
// firstNodes nodes for each item, or firstNodesWithTriples, since triples make the later attempts more expensive. Tests lower all three.
var (
	fewStops                                = 16
	firstNodes, firstNodesWithTriples int64 = 4, 100
)

// maxTrails is the most sets that a beam may make. The depth-first search takes over from a beam that needs more. Tests lower it.
var maxTrails = 1 << 20

// firstEffort suits the many levels that a short depth-first search closes.
func firstEffort(items int64, hasTriples bool) effort {
	e := effort{steps: firstSteps, nodes: firstNodes * items, fronts: 1, labels: 512}
	if hasTriples {
		e.nodes = firstNodesWithTriples * items
	}
	return e
}

// roughEffort is for a single attempt, in which a narrow beam finds better sets than a short search does.
func roughEffort(items int64) effort {
	return effort{steps: firstSteps, nodes: firstNodes * items, fronts: 2, labels: 512, width: leastWidth, copies: 3}
}

func secondEffort(items int64) effort {
	return effort{steps: laterSteps, nodes: 40 * items, fronts: 3, labels: 512, width: growth * leastWidth, copies: 6}
}

// grown returns the effort of the next attempt, from the third on.
func (e effort) grown() effort {
	return effort{
		steps:  e.steps,
		nodes:  min(growth*e.nodes, unlimited),
		fronts: 5,
		labels: min(4*e.labels, 1<<14),
		width:  min(growth*e.width, 1<<28),
		copies: min(5*e.copies, 1<<10),
	}
}
