package campaign

import (
	"strings"

	"github.com/branchprice/bp/driver/internal/config"
)

// Words are what a report calls the program and its solutions.
type Words struct {
	Program string `json:"program"`
	// Solution is in the singular.
	Solution string `json:"solution"`
}

// earliestWords are those of a plan that was stored without any. Only one program wrote such plans.
var earliestWords = Words{Program: "bp", Solution: "cover"}

func wordsOf(library *config.Library) Words {
	return Words{Program: library.Program, Solution: library.Words.Solution}
}

// Solutions returns the plural of Solution.
func (w Words) Solutions() string { return w.Solution + "s" }

// ASolution returns Solution with its indefinite article.
func (w Words) ASolution() string {
	if strings.IndexAny(w.Solution, "aeiou") == 0 {
		return "an " + w.Solution
	}
	return "a " + w.Solution
}
