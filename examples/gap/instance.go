package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// instance asks for each job to go to one agent, within the agents' capacities and at the least cost.
type instance struct {
	jobs         int
	costs, sizes [][]int // by agent, then by job
	capacities   []int
}

const (
	// maxNumber keeps every sum exact, and maxTable the oracle's table small.
	maxNumber = 1_000_000_000
	maxTable  = 1 << 26
)

// parse reads the OR-Library's format: the numbers of agents and of jobs, then all costs, all sizes and the capacities.
func parse(text string) (*instance, error) {
	var numbers []int
	for i, line := range strings.Split(text, "\n") {
		for _, word := range strings.Fields(line) {
			n, err := strconv.Atoi(word)
			if err != nil || n < 0 || n > maxNumber {
				return nil, fmt.Errorf("line %d: %.20q is not a whole number from 0 to %d", i+1, word, maxNumber)
			}
			numbers = append(numbers, n)
		}
	}
	if len(numbers) < 2 || numbers[0] == 0 || numbers[1] == 0 {
		return nil, errors.New("it must start with the numbers of agents and of jobs, both 1 or more")
	}
	agents, jobs, rest := numbers[0], numbers[1], numbers[2:]
	if want := int64(agents) * int64(2*jobs+1); int64(len(rest)) != want {
		return nil, fmt.Errorf("%d agents and %d jobs need %d more numbers, but there are %d", agents, jobs, want, len(rest))
	}
	rows := slices.Collect(slices.Chunk(rest[:2*agents*jobs], jobs))
	in := &instance{jobs: jobs, costs: rows[:agents], sizes: rows[agents:], capacities: rest[2*agents*jobs:]}
	if most := slices.Max(in.capacities); most >= maxTable/jobs {
		return nil, fmt.Errorf("a capacity of %d is too large for the knapsack table; with %d jobs it must be below %d", most, jobs, maxTable/jobs)
	}
	return in, nil
}
