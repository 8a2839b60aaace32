package results

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"
	"strings"

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/driver/internal/campaign/plots"
	"github.com/branchprice/bp/internal/human"
)

// PageName is the file of a report that holds all of it.
const PageName = "report.html"

//go:embed report.html
var pageText string

// Write puts the tables, the plots and the page in the folder.
func (r *Results) Write(f campaign.Folder) error {
	summary := r.Summary()
	files := map[string][]byte{
		"summary.txt": []byte(r.Text()), "summary.csv": []byte(summary.CSV()),
		"summary.md": []byte(summary.Markdown()), "summary.tex": []byte(summary.LaTeX()),
		"values.csv": []byte(r.Values().CSV()), "runs.csv": []byte(r.Statistics().CSV()),
	}
	var err error
	for name, steps := range map[string]plots.Steps{"profile": r.Profile(), "solved": r.SolvedOverTime()} {
		for _, kind := range []string{"svg", "pdf"} {
			if files[name+"."+kind], err = steps.Draw(kind); err != nil {
				return err
			}
		}
	}
	if files[PageName], err = r.page(summary, files["profile.svg"], files["solved.svg"]); err != nil {
		return err
	}
	for name, data := range files {
		if err := campaign.Write(f.Path(name), data); err != nil {
			return err
		}
	}
	return nil
}

// Text returns the summary for a terminal, with what went wrong.
func (r *Results) Text() string {
	var text strings.Builder
	text.WriteString(r.Summary().Text())
	list := func(title string, lines []string) {
		if lines != nil {
			text.WriteString("\n" + title + ":\n")
		}
		for _, line := range lines {
			text.WriteString("  " + human.Escape(line) + "\n")
		}
	}
	if origins := r.Origins(); len(origins) > 1 {
		list("The times come from more than one build or kind of machine", origins)
	}
	list("Failed", texts(r.Failures()))
	list("CONTRADICTIONS", texts(r.Contradictions()))
	return text.String()
}

func texts(findings []Finding) (lines []string) {
	for _, finding := range findings {
		lines = append(lines, finding.Text)
	}
	return lines
}

func (r *Results) page(summary Table, profile, solved []byte) ([]byte, error) {
	page, err := template.New("").Funcs(template.FuncMap{
		"printable": printable,
		"image": func(svg []byte) template.URL {
			return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))
		},
		"flags": func(s campaign.Setting) string { return strings.Join(append(s.Flags.Arguments(), s.Command...), " ") },
	}).Parse(pageText)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = page.Execute(&out, map[string]any{"Results": r, "Summary": summary, "Profile": profile, "Solved": solved, "MiB": r.Plan.Limits.Memory >> 20})
	return out.Bytes(), err
}
