package spec

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/baseline"
	"github.com/branchprice/bp/sector/internal/summary"
	"github.com/branchprice/bp/sector/primal"
)

// start is what became of the plan of --start before the search.
type start struct {
	cost   float64
	faults []summary.Fault
	// repaired is nil if the plan broke no rule, or could not be repaired.
	repaired *sector.Cover
}

// Repair implements [driver.Repairer].
func (in *instance) Repair(ctx context.Context, plan solution, seed uint64) (*solution, error) {
	given := in.given
	priced, faults, err := in.inspect(in.Instance, given.sectors, given.labels)
	if err != nil {
		return nil, driver.BadInput(fmt.Errorf("--start %s: %w", given.path, err))
	}
	given.start = &start{cost: priced.Cost, faults: faults}
	if faults == nil {
		return &plan, nil
	}
	in.source.Note(fmt.Sprintf("repairing %s, which has %s", given.path, human.Count(len(faults), "fault", "faults")))
	given.start.repaired, err = in.repair(ctx, in.Instance, given.sectors, seed)
	if given.start.repaired == nil {
		in.source.Warn(fmt.Sprintf("%s could not be repaired, so the search begins without it", given.path))
		return nil, err
	}
	return given.start.repaired.Solution(), nil
}

// repair returns a cover of a variant of the instance, or nil if the heuristic finds none. The plan to start from may be empty.
func (in *instance) repair(ctx context.Context, variant *sector.Instance, plan []sector.Sector, seed uint64) (*sector.Cover, error) {
	if variant.Obstacle() != "" {
		return nil, nil //nolint:nilnil // Finding no cover is no error.
	}
	sectors, isCover, err := primal.Repair(ctx, variant, in.objective, plan, seed)
	if !isCover {
		return nil, err
	}
	return sector.Verify(variant, in.objective, sectors)
}

// startDetails compare a result with the plan of --start.
type startDetails struct {
	File   string        `json:"file"`
	Value  float64       `json:"value"`
	Broken []faultDetail `json:"broken"`
	// Repair is left out unless the plan was repaired, and the rest unless the result has a cover.
	Repair *repairDetails `json:"repair,omitempty"`
	Gain   *float64       `json:"gain,omitempty"`
	// Continues holds, for each sector of the result, the label of the sector that it came from, or nil.
	Continues []*string    `json:"continues,omitzero"`
	Moved     []moveDetail `json:"moved,omitzero"`
}

type repairDetails struct {
	Value float64 `json:"value"`
	Moved int     `json:"moved"`
}

// moveDetail is a vertex with its label in the start, or nil, and the number of its sector in the result.
type moveDetail struct {
	Vertex string  `json:"vertex"`
	From   *string `json:"from"`
	To     int     `json:"to"`
}

// label returns nil for a sector that there is not.
func (g *givenPlan) label(index int) *string {
	switch {
	case index < 0:
		return nil
	case g.labels == nil:
		return new(strconv.Itoa(index + 1))
	}
	return &g.labels[index]
}

// explainStart says what was wrong with the start, what moved and what was gained. The cover may be nil.
func (in *instance) explainStart(cover *sector.Cover) (string, *startDetails) {
	given, n := in.given, len(in.Instance.Vertices)
	start := given.start
	details := &startDetails{File: given.path, Value: start.cost, Broken: faultDetails(in.Instance, start.faults)}
	text := fmt.Sprintf("The start, %s, has %s at a cost of %s", given.path, human.Count(len(given.sectors), "sector", "sectors"), figure(start.cost))
	if start.faults == nil {
		text += ", and breaks no rule.\n"
	} else {
		text = summary.List(text+", and breaks these rules:", summary.Texts(start.faults))
	}
	if start.repaired != nil {
		details.Repair = &repairDetails{start.repaired.Cost, len(baseline.Compare(n, given.sectors, sectorsOfCover(start.repaired)).Moves)}
		text += fmt.Sprintf("Its repair moved %s, for a cost of %s.\n", human.Count(details.Repair.Moved, "vertex", "vertices"), figure(start.repaired.Cost))
	}
	if cover == nil {
		return text, details
	}
	change := baseline.Compare(n, given.sectors, sectorsOfCover(cover))
	details.Gain, details.Moved = new(difference(start.cost, cover.Cost)), []moveDetail{}
	for _, earlier := range change.Earlier {
		details.Continues = append(details.Continues, given.label(earlier))
	}
	for _, move := range change.Moves {
		details.Moved = append(details.Moved, moveDetail{in.Instance.Vertices[move.Vertex].ID, given.label(move.From), move.To + 1})
	}
	text += fmt.Sprintf("Against the start, the result moves %d of %s, and costs %s.\n",
		len(change.Moves), human.Count(n, "vertex", "vertices"), gainInWords(*details.Gain, start.cost))
	return summary.Paragraphs(text, given.movesTable(change)), details
}

func figure(x float64) string { return human.Number(x, human.ResultDigits) }

// difference subtracts as decimals do, so that 0.3 less 0.1 is 0.2.
func difference(a, b float64) float64 {
	exact := sector.DecimalOf(a).Rat()
	rounded, _ := exact.Sub(exact, sector.DecimalOf(b).Rat()).Float64()
	return rounded
}

func gainInWords(gain, before float64) string {
	if gain == 0 {
		return "the same"
	}
	words := figure(math.Abs(gain))
	if before > 0 {
		words += " (" + human.Percent(math.Abs(gain)/before) + ")"
	}
	if gain < 0 {
		return words + " more"
	}
	return words + " less"
}

// movesTable shows which sector of the start each new one continues, and how many vertices it gained and lost. It is empty if none moved.
func (g *givenPlan) movesTable(change baseline.Change) string {
	if change.Moves == nil {
		return ""
	}
	gained, lost := map[int]int{}, map[int]int{}
	for _, move := range change.Moves {
		gained[move.To]++
		lost[move.From]++
	}
	rows := [][]string{{"#", "was", "gains", "loses"}}
	for k, earlier := range change.Earlier {
		row := []string{strconv.Itoa(k + 1), "(new)", strconv.Itoa(gained[k]), "0"}
		if earlier >= 0 {
			row[1], row[3] = summary.Names{Sectors: g.labels}.Sector(earlier), strconv.Itoa(lost[earlier])
		}
		rows = append(rows, row)
	}
	return human.LabeledTable(rows, 2)
}
