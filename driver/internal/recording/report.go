package recording

import (
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/branchprice/bp/internal/human"
)

// Text returns the comparison, for people.
func (c *Comparison) Text() string {
	rows := [][]string{{"oracle", "time", "slowest", "work", "best", "proved", "wins"}}
	for _, s := range c.Scores {
		rows = append(rows, []string{
			human.Escape(s.Oracle), human.Duration(s.Time, 4), human.Duration(s.Slowest, 6), strconv.FormatInt(s.Work, 10),
			strconv.Itoa(s.Best), strconv.Itoa(s.Proved), human.Percent(winShare(c, s)),
		})
	}
	text := human.Count(c.Problems, "problem", "problems")
	if !c.Complete {
		text += ", stopped before the end of the recording"
	}
	switch {
	case c.Disagreements > 0:
		text += fmt.Sprintf("; the oracles disagree on %d", c.Disagreements)
	case len(c.Scores) > 1 && c.Problems > 0:
		text += "; the optima agree"
	}
	if c.Skipped > 0 {
		text += fmt.Sprintf("\n%d more were skipped, as not every oracle supports their cuts; record with --cuts none", c.Skipped)
	}
	return text + "\n\n" + human.Table(rows)
}

// JSON returns the comparison as bp-replay/1.
func (c *Comparison) JSON() (string, error) {
	type score struct {
		Name           string  `json:"name"`
		Seconds        float64 `json:"seconds"`
		SlowestSeconds float64 `json:"slowest_seconds"`
		Work           int64   `json:"work"`
		Best           int     `json:"best"`
		Proved         int     `json:"proved"`
		WinShare       float64 `json:"win_share"`
	}
	file := struct {
		Format        string  `json:"format"`
		Problems      int     `json:"problems"`
		Skipped       int     `json:"skipped"`
		Complete      bool    `json:"complete"`
		Disagreements int     `json:"disagreements"`
		Oracles       []score `json:"oracles"`
	}{"bp-replay/1", c.Problems, c.Skipped, c.Complete, c.Disagreements, nil}
	for _, s := range c.Scores {
		file.Oracles = append(file.Oracles, score{s.Oracle, s.Time.Seconds(), s.Slowest.Seconds(), s.Work, s.Best, s.Proved, winShare(c, s)})
	}
	data, err := json.MarshalIndent(file, "", "  ")
	return string(data) + "\n", err
}

func winShare(c *Comparison, s Score) float64 {
	return s.Wins / float64(max(c.Problems, 1))
}
