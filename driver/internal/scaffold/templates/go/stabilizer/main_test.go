package main

import (
	"testing"

	"github.com/branchprice/bp/framework/frameworktest"
)

func TestAgreesWithBruteForce(t *testing.T) {
	if err := frameworktest.CheckStabilizer(component()); err != nil {
		t.Fatal(err)
	}
}
