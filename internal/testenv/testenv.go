// Package testenv lets a plain "go test" use the tools that "make tools" installs in the checkout.
package testenv

import (
	"os"
	"path/filepath"
)

// UseLocalHiGHS points BP_HIGHS at the checkout's HiGHS, if the variable is
// unset and that library is installed. Call it from TestMain. Processes that
// the tests start inherit the variable.
func UseLocalHiGHS() {
	if os.Getenv("BP_HIGHS") != "" {
		return
	}
	dir, err := os.Getwd()
	if err != nil {
		panic(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		installed := filepath.Join(dir, ".tools", "highs", "highsbox", "highs_dist")
		if _, err := os.Stat(installed); err != nil {
			continue
		}
		if err := os.Setenv("BP_HIGHS", installed); err != nil {
			panic(err)
		}
		return
	}
}
