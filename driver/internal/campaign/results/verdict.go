package results

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/human"
)

// tieRatio is the least ratio of two means that makes a winner. Repeated runs differ by about that much.
const tieRatio = 1.05

// Verdict says which setting won, and by how much. It is empty until every setting has ended on some instance.
type Verdict struct {
	Headline string
	// Details are whole sentences.
	Details []string
}

// standing is how one setting did on some trials.
type standing struct {
	name           string
	rows           []Row
	proved, solved int
	// seconds is the shifted geometric mean of the times, and gap the mean gap in percent.
	seconds, gap float64
}

// Verdict compares the two best settings over all classes. A setting with a wrong or a refuted run cannot win.
func (r *Results) Verdict() Verdict {
	trials := r.Trials()
	if len(trials) == 0 {
		return Verdict{}
	}
	trusted, refuted := r.splitByTrust()
	ranking := r.rank(trials, trusted)
	var v Verdict
	switch len(ranking) {
	case 0:
		v.Headline = "No setting won."
	case 1:
		v.Headline = fmt.Sprintf("%s proved %d of %s.", ranking[0].name, ranking[0].proved, human.Counted(len(trials), "run", "runs"))
	default:
		v = r.compare(ranking[0], ranking[1])
		v.Details = append(v.Details, r.classWinners(trials, trusted, winner(ranking))...)
	}
	if refuted != nil {
		v.Details = append(v.Details, "Not ranked, because of a wrong or a refuted run: "+strings.Join(refuted, "; ")+".")
	}
	if len(trials)*len(r.Plan.Settings) < len(r.Plan.Runs) {
		v.Details = append(v.Details, "The campaign is unfinished, so this may change.")
	}
	return v
}

// splitByTrust returns the indices of the settings without a contradiction, and the names of the others.
func (r *Results) splitByTrust() (trusted []int, refuted []string) {
	contradicted := map[int]bool{}
	for _, finding := range r.Contradictions() {
		contradicted[finding.Row.Setting] = true
	}
	for k, setting := range r.Plan.Settings {
		if contradicted[k] {
			refuted = append(refuted, setting.Name)
		} else {
			trusted = append(trusted, k)
		}
	}
	return trusted, refuted
}

// rank puts the best setting first: by proofs, and then by time. Settings without any proof
// all count as the time limit, so those are ranked by their solutions, and then by their gaps.
func (r *Results) rank(trials []Trial, settings []int) (ranking []standing) {
	for _, k := range settings {
		rows := rowsOf(trials, k)
		ranking = append(ranking, standing{
			name:    r.Plan.Settings[k].Name,
			rows:    rows,
			proved:  count(rows, Row.Proved),
			solved:  count(rows, Row.solved),
			seconds: r.shiftedMean(trials, k),
			gap:     mean(rows, Row.gapPercent),
		})
	}
	slices.SortStableFunc(ranking, func(a, b standing) int {
		if a.proved > 0 || b.proved > 0 {
			return cmp.Or(b.proved-a.proved, cmp.Compare(a.seconds, b.seconds))
		}
		// Compare takes NaN for the least number, so the negation puts a setting without a gap last.
		return cmp.Or(b.solved-a.solved, cmp.Compare(-b.gap, -a.gap))
	})
	return ranking
}

// beats reports whether a setting is clearly better than one that is ranked below it.
func (s standing) beats(next standing) bool {
	switch {
	case s.proved != next.proved:
		return true
	case s.proved > 0:
		return next.seconds > tieRatio*s.seconds
	case s.solved != next.solved:
		return true
	}
	return next.gap > tieRatio*s.gap
}

// winner returns the name of the first of two or more settings, or "" if the second is about as good.
func winner(ranking []standing) string {
	if ranking[0].beats(ranking[1]) {
		return ranking[0].name
	}
	return ""
}

func (r *Results) compare(first, second standing) Verdict {
	var margin string
	var details []string
	if first.proved > 0 {
		margin, details = r.compareProofs(first, second)
	} else {
		margin, details = r.compareSolutions(first, second)
	}
	if !first.beats(second) {
		return Verdict{fmt.Sprintf("No setting won: %s and %s are level.", first.name, second.name), details}
	}
	return Verdict{fmt.Sprintf("%s won, %s.", first.name, margin), details}
}

func (r *Results) compareProofs(first, second standing) (margin string, details []string) {
	if lead := first.proved - second.proved; lead > 0 {
		margin = fmt.Sprintf("with %s than %s", human.Counted(lead, "more proof", "more proofs"), second.name)
	} else {
		margin = fmt.Sprintf("%s times as fast as %s", digits(second.seconds/first.seconds), second.name)
	}
	faster := 0
	for k, row := range first.rows {
		if r.Seconds(row) < r.Seconds(second.rows[k]) {
			faster++
		}
	}
	runs := human.Counted(len(first.rows), "run", "runs")
	return margin, []string{
		fmt.Sprintf("%s proved %d of %s in a mean of %s s, and %s proved %d in a mean of %s s.",
			first.name, first.proved, runs, digits(first.seconds), second.name, second.proved, digits(second.seconds)),
		fmt.Sprintf("%s was the faster of the two in %d of %s.", first.name, faster, runs),
	}
}

func (r *Results) compareSolutions(first, second standing) (margin string, details []string) {
	words := r.Plan.Words
	if lead := first.solved - second.solved; lead > 0 {
		margin = fmt.Sprintf("with %s in %s than %s", words.ASolution(), human.Counted(lead, "more run", "more runs"), second.name)
	} else {
		margin = fmt.Sprintf("with a mean gap of %s%% against %s%% for %s", digits(first.gap), digits(second.gap), second.name)
	}
	return margin, []string{
		fmt.Sprintf("Neither setting has a proof. %s found %s in %d of %s, and %s in %d.",
			first.name, words.ASolution(), first.solved, human.Counted(len(first.rows), "run", "runs"), second.name, second.solved),
	}
}

// classWinners describes each class that has another winner than the whole campaign.
func (r *Results) classWinners(trials []Trial, settings []int, overall string) (sentences []string) {
	classes, byClass := r.classes(trials)
	for _, class := range classes {
		ranking := r.rank(byClass[class], settings)
		if name := winner(ranking); name != "" && name != overall {
			sentences = append(sentences, fmt.Sprintf("In the class %s, %s", class, r.compare(ranking[0], ranking[1]).Headline))
		}
	}
	return sentences
}
