package spec

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/baseline"
	"github.com/branchprice/bp/sector/internal/input"
	"github.com/branchprice/bp/sector/internal/resultfile"
	"github.com/branchprice/bp/sector/internal/summary"
	"github.com/branchprice/bp/sector/primal"
)

// givenPlan is the plan in the file of verify or --start. It need not be a cover.
type givenPlan struct {
	path    string
	sectors []sector.Sector
	// labels is nil for a result, and claims is nil for a table or a layer.
	labels []string
	claims []resultfile.Sector
	// start is nil until the plan has served as one.
	start *start
}

// DecodeSolution implements [driver.SolutionCodec].
func (in *instance) DecodeSolution(stored driver.StoredResult) (_ solution, err error) {
	in.given = &givenPlan{path: stored.Path}
	if stored.Foreign {
		err = in.readTable(stored)
	} else {
		err = in.readResult(stored)
	}
	return *sector.AsSolution(in.given.sectors), err
}

func (in *instance) readResult(stored driver.StoredResult) (err error) {
	if in.incomplete != nil {
		return driver.BadInput(in.incomplete)
	}
	given := in.given
	given.claims, err = resultfile.Parse(format.Reader{Warn: stored.Warn}, stored.Path, stored.Text)
	if err != nil {
		return driver.BadInput(err)
	}
	given.sectors, err = resultfile.In(in.Instance, given.claims)
	if err != nil {
		return err
	}
	return in.fitTo(len(given.sectors))
}

func (in *instance) readTable(stored driver.StoredResult) error {
	table, err := in.ReadPlan(stored.Path, stored.Text, stored.Warn)
	if err != nil {
		return driver.BadInput(err)
	}
	if err := in.fitTo(len(table.Sectors)); err != nil {
		return err
	}
	sectors, err := baseline.Complete(context.Background(), in.Instance, in.objective, table.Sectors, table.Partial)
	if err != nil {
		return err
	}
	if table.Partial {
		sectors = in.coverWithin(table, sectors)
		warnOfUnnamed(stored, table, len(in.Instance.Vertices))
	}
	in.given.sectors, in.given.labels = sectors, table.Labels
	return nil
}

func warnOfUnnamed(stored driver.StoredResult, table *input.Plan, vertices int) {
	for _, s := range table.Sectors {
		vertices -= len(s.Vertices)
	}
	if vertices > 0 {
		stored.Warn(fmt.Sprintf("%s: no row falls on %s, so bp chose the sector there", stored.Path, human.Count(vertices, "vertex", "vertices")))
	}
}

// coverWithin looks for a cover that agrees with a partial plan, where its first completion is none.
// A table should not be blamed for what it left open.
func (in *instance) coverWithin(table *input.Plan, completed []sector.Sector) []sector.Sector {
	for _, from := range [][]sector.Sector{completed, table.Sectors} {
		sectors, isCover, _ := primal.Repair(context.Background(), in.Instance, in.objective, from, 0) // A failure leaves the first completion.
		holds := func(s, part sector.Sector) bool {
			return !slices.ContainsFunc(part.Vertices, func(v int) bool { return !slices.Contains(s.Vertices, v) })
		}
		if isCover && slices.EqualFunc(sectors, table.Sectors, holds) {
			return sectors
		}
	}
	return completed
}

// fitTo settles what the flags left open, for a plan of so many sectors.
// The number of sectors is then the plan's own, and a capacity that nothing gives is no limit.
func (in *instance) fitTo(sectors int) error {
	if !in.changes.Least && in.incomplete == nil {
		return nil
	}
	changes := in.changes
	if changes.Least || changes.Sectors == 0 && in.asRead.MaxSectors == 0 {
		if changes.MinSectors != nil {
			sectors = max(sectors, *changes.MinSectors)
		}
		changes = changes.withSectors(max(sectors, 1))
	}
	fitted, err := in.under(changes)
	if err != nil && !isIncomplete(err) {
		return driver.BadInput(err)
	}
	for r, resource := range fitted.Resources {
		if resource.CapacityMissing {
			fitted.Resources[r].Capacity, fitted.Resources[r].CapacityMissing = noCapacity, false
		}
	}
	in.Instance, in.verified = fitted, nil
	return nil
}

// noCapacity is more than any load.
var noCapacity = sector.DecimalOf(math.MaxFloat64)

// Confirm implements [driver.Confirmer].
func (in *instance) Confirm(driver.StoredResult) (string, error) {
	cover, err := in.coverOf(*sector.AsSolution(in.given.sectors))
	if err != nil {
		return "", err
	}
	return summary.Verified(in.objective, cover, in.changes.String()), resultfile.CheckFigures(in.given.claims, cover)
}

// names returns what people call the vertices, and the sectors of a plan with these labels, which may be nil.
func (in *instance) names(labels []string) summary.Names {
	return summary.Names{Sectors: labels, Atlas: &in.Atlas}
}

// inspect prices a plan for an instance, and words every rule that the plan breaks.
func (in *instance) inspect(variant *sector.Instance, sectors []sector.Sector, labels []string) (*sector.Cover, []summary.Fault, error) {
	verifier, err := sector.NewVerifier(variant)
	if err != nil {
		return nil, nil, err
	}
	priced, violations, err := verifier.Inspect(in.objective, sectors)
	return priced, summary.Faults(variant, violations, in.names(labels)), err
}

// Inspect implements [driver.Inspector].
func (in *instance) Inspect(given solution) string {
	priced, faults, err := in.inspect(in.Instance, sectorsOfSolution(given), in.given.labels)
	if err != nil {
		return err.Error() + "\n"
	}
	shown := *in.Instance
	shown.Resources = slices.Clone(shown.Resources)
	for r, resource := range shown.Resources {
		shown.Resources[r].CapacityMissing = resource.Capacity == noCapacity
	}
	table := summary.Cover(&shown, priced, in.names(in.given.labels))
	if faults == nil {
		in.verified = priced
		return table
	}
	heading := fmt.Sprintf("It has %s, and breaks these rules:", summary.Verified(in.objective, priced, ""))
	return summary.Paragraphs(table, summary.List(heading, summary.Texts(faults)))
}
