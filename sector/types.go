package sector

import "github.com/branchprice/bp/framework"

// The framework's generic types, for sectorization.
type (
	// Oracle solves the pricing problem of a centre.
	Oracle = framework.Oracle[Problem, Sector]
	// Answer is what an Oracle returns.
	Answer = framework.Answer[Sector]
	// Heuristic looks for good covers.
	Heuristic = framework.Heuristic[Problem, Sector]
	// Separator finds cuts.
	Separator = framework.Separator[Problem, Sector]
	// Settings says how to search.
	Settings = framework.Settings[Problem, Sector]
	// Registry holds components by name.
	Registry = framework.Registry[Problem, Sector]
)

// Objective says what a cover costs.
type Objective string

// The objectives.
const (
	// Median is the sum, over sectors and their members, of the distance from the centre.
	Median Objective = "median"
	// Radius is the sum, over sectors, of the largest distance from the centre.
	Radius Objective = "radius"
	// Center is the largest distance from a centre in any sector.
	Center Objective = "center"
	// Diameter is the sum, over sectors, of the largest distance from one member to another, through the whole network.
	Diameter Objective = "diameter"
)

// Objectives lists every objective.
func Objectives() []Objective { return []Objective{Median, Radius, Center, Diameter} }
