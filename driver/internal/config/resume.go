package config

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/branchprice/bp/internal/parse"
)

func (l *Library) resumeOptions() []Option {
	return onlyForPrice(
		destination(Option{Name: "checkpoint", Help: "save the search in `FILE` as it goes, and resume from it if it exists", excludes: "root-only"},
			func(c *Config) *string { return &c.Checkpoint }),
		field(Option{
			Name: "checkpoint-every", Help: "the `TIME` between checkpoints; 4s unless given",
			record: func(c *Config) any { return cmp.Or(c.Search.CheckpointEvery, 4*time.Second).String() },
		}, parseInterval, func(c *Config) *time.Duration { return &c.Search.CheckpointEvery }),
		field(Option{Name: "start", Help: "begin with the " + l.Words.Solution + " in `FILE`, such as an earlier result", Path: true},
			func(path string) (string, error) { return path, nil }, func(c *Config) *string { return &c.Start }),
		field(Option{
			Name: "memory-limit", Help: "save memory near this `SIZE`, and then stop: 4GiB, 500MB, or none",
			record: func(c *Config) any { return orNone(c.Search.MemoryLimit, sizeText(c.Search.MemoryLimit)) },
		}, parseMemoryLimit, func(c *Config) *int64 { return &c.Search.MemoryLimit }),
	)
}

func parseInterval(text string) (time.Duration, error) {
	if interval, _ := parseTimeLimit(text); interval > 0 {
		return interval, nil
	}
	return 0, parse.Expected("a time above zero, such as 30s", text)
}

// leastMemory is what the program itself needs, with a little to work in.
const leastMemory = 64 << 20

var sizePattern = regexp.MustCompile(`^(\d+\.?\d*|\.\d+) *([kmgt])(ib|b|i|)$`)

// ParseSize reads bytes with a unit. GB is a power of 1000; GiB and G, as in Slurm, are powers of 1024.
func ParseSize(text string) (int64, error) {
	parts := sizePattern.FindStringSubmatch(strings.ToLower(text))
	if parts == nil {
		return 0, parse.Expected("a size with its unit, such as 4GiB or 500MB", text)
	}
	size, err := strconv.ParseFloat(parts[1], 64)
	base := 1024.0
	if parts[3] == "b" {
		base = 1000
	}
	for range strings.Index("kmgt", parts[2]) + 1 {
		size *= base
	}
	if err != nil || size > 1<<60 {
		return 0, fmt.Errorf("%s is too large", text)
	}
	return int64(size), nil
}

func parseMemoryLimit(text string) (int64, error) {
	if strings.EqualFold(text, "none") {
		return 0, nil
	}
	size, err := ParseSize(text)
	if err == nil && size < leastMemory {
		return 0, errors.New("the program needs at least " + sizeText(leastMemory))
	}
	return size, err
}

func sizeText(size int64) string {
	return strconv.FormatFloat(float64(size)/(1<<20), 'f', -1, 64) + "MiB"
}
