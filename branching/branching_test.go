package branching_test

import (
	"testing"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
)

func TestEveryRuleAgainstBruteForce(t *testing.T) {
	trials := 300
	if testing.Short() {
		trials = 40
	}
	for _, rule := range branching.All() {
		t.Run(rule.Name, func(t *testing.T) {
			if err := frameworktest.CheckBranchingRule(rule, frameworktest.Trials(trials)); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestEveryRuleCanBeListed(t *testing.T) {
	var catalog framework.Catalog[framework.BranchingRule]
	for _, rule := range branching.All() {
		if err := catalog.Add(rule); err != nil || rule.Summary == "" {
			t.Errorf("%s has the summary %q; %v", rule.Name, rule.Summary, err)
		}
	}
}
