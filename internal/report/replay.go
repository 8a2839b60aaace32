package report

import (
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/branchprice/bp/internal/recording"
)

// Replay returns a comparison of oracles, for people.
func Replay(c *recording.Comparison) string {
	rows := [][]string{{"oracle", "time", "slowest", "work", "best", "proved", "wins"}}
	for _, s := range c.Scores {
		rows = append(rows, []string{
			Escape(s.Oracle), duration(s.Time, 4), duration(s.Slowest, 6), strconv.FormatInt(s.Work, 10),
			strconv.Itoa(s.Best), strconv.Itoa(s.Proved), percent(winShare(c, s)),
		})
	}
	text := count(c.Problems, "problem", "problems")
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
	return text + "\n\n" + table(rows)
}

// ReplayJSON returns a comparison of oracles as bp-replay/1.
func ReplayJSON(c *recording.Comparison) (string, error) {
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

func winShare(c *recording.Comparison, s recording.Score) float64 {
	return s.Wins / float64(max(c.Problems, 1))
}
