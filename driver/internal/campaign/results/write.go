package results

import (
	"strings"

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/driver/internal/campaign/plots"
	"github.com/branchprice/bp/internal/human"
)

// PageName is the file of a report that holds all of it.
const PageName = "report.html"

// Write puts the tables, the plots and the page in the folder.
func (r *Results) Write(f campaign.Folder) error {
	page, err := r.page(f)
	if err != nil {
		return err
	}
	summary := r.Summary()
	files := map[string][]byte{
		PageName:      page,
		"summary.txt": []byte(r.Text()),
		"summary.csv": []byte(summary.CSV()),
		"summary.md":  []byte(summary.Markdown()),
		"summary.tex": []byte(summary.LaTeX()),
		"values.csv":  []byte(r.Values().CSV()),
		"runs.csv":    []byte(r.Statistics().CSV()),
	}
	for name, steps := range map[string]plots.Steps{"profile": r.Profile(), "solved": r.SolvedOverTime()} {
		for _, kind := range []string{"svg", "pdf"} {
			picture, err := steps.Draw(kind)
			if err != nil {
				return err
			}
			files[name+"."+kind] = picture
		}
	}
	for name, data := range files {
		if err := campaign.Write(f.Path(name), data); err != nil {
			return err
		}
	}
	return nil
}

// Text returns the summary and the verdict for a terminal. What went wrong comes last, where it stays in sight.
func (r *Results) Text() string {
	var text strings.Builder
	text.WriteString(r.Summary().Text())
	section := func(title string, lines []string) {
		text.WriteString("\n" + human.Escape(title) + "\n")
		for _, line := range lines {
			text.WriteString("  " + human.Escape(line) + "\n")
		}
	}
	if verdict := r.Verdict(); verdict.Headline != "" {
		section(verdict.Headline, verdict.Details)
	}
	if origins := r.Origins(); len(origins) > 1 {
		section(mixedOrigins+":", origins)
	}
	if failures := r.Failures(); failures != nil {
		section("Failed:", texts(failures))
	}
	if contradictions := r.Contradictions(); contradictions != nil {
		section("CONTRADICTIONS:", texts(contradictions))
	}
	return text.String()
}

// mixedOrigins warns of times that may not be comparable.
const mixedOrigins = "The times come from more than one build or kind of machine"

func texts(findings []Finding) (lines []string) {
	for _, finding := range findings {
		lines = append(lines, finding.Text)
	}
	return lines
}
