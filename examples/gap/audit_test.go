package main

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/examples/gap/knapsack"
	"github.com/branchprice/bp/framework"
)

// wrongRules each drop some labels that are needed.
var wrongRules = map[string]func(a, b label) bool{
	"nearly as profitable": func(a, b label) bool { return a.size <= b.size && a.profit >= b.profit-1 },
	"a better ratio":       func(a, b label) bool { return a.size > 0 && a.profit*float64(b.size) >= b.profit*float64(a.size) },
	"nearly as small":      func(a, b label) bool { return dominates(a, b) || a.size > 3 && b.size == a.size+1 },
}

// programWith returns gap with another dominance rule. Without a reference, that oracle is its only one.
func programWith(rule func(a, b label) bool, reference string) driver.Spec[knapsack.Problem, []int] {
	program := spec
	program.Reference = reference
	program.Oracles = []framework.Component[knapsack.Oracle]{labelsOracle(rule)}
	if reference != "" {
		program.Oracles = append(program.Oracles, tableOracle)
	}
	return program
}

var (
	valueLine  = regexp.MustCompile(`(?m)^value .*`)
	replayLine = regexp.MustCompile(`(?m)^  gap (replay .*)`)
	dualsLine  = regexp.MustCompile(`(?m)^  duals: .*`)
)

func TestTheAuditCatchesAWrongDominanceRule(t *testing.T) {
	if testing.Short() {
		t.Skip("it solves hundreds of problems")
	}
	t.Chdir(t.TempDir()) // The counterexample is saved in the current folder.
	const seeds = 40
	for name, rule := range wrongRules {
		for _, reference := range []string{"table", ""} {
			program := programWith(rule, reference)
			caught, duals, missed := 0, 0, 0
			for seed := range uint64(seeds) {
				file := writeFile(t, randomFile(seed))
				right, _, _ := run(spec, file)
				out, log, code := run(program, file, "--audit")
				if !strings.Contains(log, "oracle labels: the audit refutes it") {
					if code == 1 || valueLine.FindString(out) != valueLine.FindString(right) {
						missed++
					}
					continue
				}
				caught++
				duals += strings.Count(dualsLine.FindString(log), "row")
				if code != 1 || strings.Contains(out, "proved") {
					t.Fatalf("%s, seed %d: it exits %d with\n%s", name, seed, code, out)
				}
				checkReplay(t, program, log)
			}
			// Without a reference, a column that no variant of a problem brings to light stays unseen.
			mayMiss := 0
			if reference == "" {
				mayMiss = seeds / 8
			}
			if caught < seeds/2 || duals > 5*caught || missed > mayMiss {
				t.Errorf("%s, reference %q: %d of %d runs were caught, with %d duals in all, and %d wrong results passed", name, reference, caught, seeds, duals, missed)
			}
		}
	}
}

// checkReplay runs the command that an audit printed. It must repeat the fault, and pass once the rule is mended.
func checkReplay(t *testing.T, program driver.Spec[knapsack.Problem, []int], auditLog string) {
	t.Helper()
	match := replayLine.FindStringSubmatch(auditLog)
	if match == nil {
		t.Fatalf("there is no command to repeat the call in\n%s", auditLog)
	}
	command := strings.Fields(match[1])
	if _, log, code := run(program, command...); code != 1 || !strings.Contains(log, "labels bounds the profit by") {
		t.Errorf("%s exits %d with\n%s\nafter\n%s", match[1], code, log, auditLog)
	}
	if _, log, code := run(spec, command...); code != 0 {
		t.Errorf("with the right rule, %s exits %d with\n%s", match[1], code, log)
	}
}

func TestTheAuditPassesTheRightRule(t *testing.T) {
	if testing.Short() {
		t.Skip("it solves hundreds of problems")
	}
	t.Chdir(t.TempDir())
	for seed := range uint64(100) {
		file := writeFile(t, randomFile(seed))
		want, _, wantCode := run(spec, file)
		for _, reference := range []string{"table", ""} {
			out, log, code := run(programWith(dominates, reference), file, "--audit", "--threads", strconv.Itoa(1+int(seed%3)))
			if code != wantCode || valueLine.FindString(out) != valueLine.FindString(want) {
				t.Errorf("seed %d, reference %q: it exits %d with\n%s%s", seed, reference, code, out, log)
			}
		}
	}
}
