package summary

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector"
)

// mostListed is how many further vertices the text of a fault names.
const mostListed = 20

// sectorByCenter is how the verifier names a sector. People know it by its label.
var sectorByCenter = regexp.MustCompile(`^the sector of "([^"\\]|\\.)*"`)

// Fault is one rule as one sector, or the plan as a whole, breaks it.
type Fault struct {
	// Violation is the first place at which it does. Its Amount is the greatest of all places.
	sector.Violation
	// Vertices holds those of all the places.
	Vertices []int
	// Text says all that in a sentence.
	Text string
}

// Faults gathers violations by their rule, sector and resource.
func Faults(in *sector.Instance, violations []sector.Violation, names Names) (faults []Fault) {
	type key struct {
		rule             sector.Rule
		sector, resource int
	}
	index := map[key]int{}
	for _, violation := range violations {
		k := key{violation.Rule, violation.Sector, violation.Resource}
		if _, known := index[k]; !known {
			index[k] = len(faults)
			faults = append(faults, Fault{Violation: violation})
		}
		fault := &faults[index[k]]
		fault.Amount = max(fault.Amount, violation.Amount)
		if violation.Vertex >= 0 {
			fault.Vertices = append(fault.Vertices, violation.Vertex)
		}
	}
	for i, fault := range faults {
		faults[i].Text = fault.text(in, names)
	}
	return faults
}

func (f Fault) text(in *sector.Instance, names Names) string {
	text := f.Message
	if subject := sectorByCenter.FindString(text); subject != "" && f.Sector >= 0 {
		text = "sector " + names.Sector(f.Sector) + text[len(subject):]
	}
	if f.Vertex >= 0 {
		id := format.Quoted(in.Vertices[f.Vertex].ID)
		text = strings.Replace(text, "vertex "+id, "vertex "+id+names.aside(in, f.Vertex), 1)
	}
	if len(f.Vertices) <= 1 {
		return text
	}
	var ids []string
	for _, v := range f.Vertices[1:min(len(f.Vertices), 1+mostListed)] {
		ids = append(ids, format.Quoted(in.Vertices[v].ID)+names.aside(in, v))
	}
	if len(f.Vertices) > 1+mostListed {
		ids = append(ids, "...")
	}
	return fmt.Sprintf("%s; the rule is broken at %s: %s", text, human.Count(len(f.Vertices)-1, "more vertex", "more vertices"), strings.Join(ids, ", "))
}

// List returns a heading with a line for each item, or "" if there are none.
func List(heading string, items []string) string {
	if len(items) == 0 {
		return ""
	}
	return heading + "\n  - " + strings.Join(items, "\n  - ") + "\n"
}

// Texts returns the text of each fault.
func Texts(faults []Fault) (texts []string) {
	for _, fault := range faults {
		texts = append(texts, fault.Text)
	}
	return texts
}

// Paragraphs puts an empty line between the texts that are not empty.
func Paragraphs(texts ...string) (all string) {
	for _, text := range texts {
		if all != "" && text != "" {
			all += "\n"
		}
		all += text
	}
	return all
}
