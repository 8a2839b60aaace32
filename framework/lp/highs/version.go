package highs

import (
	"errors"
	"fmt"
	"slices"
)

// oldestVersion is the first with every function that this package calls.
const oldestVersion = "1.7.1"

var errTooOld = errors.New("the oldest version that works is " + oldestVersion)

// checkVersion lets a version pass that it cannot read: the library's functions then decide.
func checkVersion(path, version string) error {
	numbers, readable := parseVersion(version)
	oldest, _ := parseVersion(oldestVersion)
	if readable && slices.Compare(numbers, oldest) < 0 {
		return fmt.Errorf("%s is HiGHS %s, and %w", path, version, errTooOld)
	}
	return nil
}

func parseVersion(version string) (numbers []int, readable bool) {
	var major, minor, patch int
	_, err := fmt.Sscanf(version, "%d.%d.%d", &major, &minor, &patch)
	return []int{major, minor, patch}, err == nil
}
