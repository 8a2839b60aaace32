package main

import (
	"testing"

	"github.com/branchprice/bp/oracles/oracletest"
)

func TestAgreesWithBruteForce(t *testing.T) {
	if err := oracletest.Check(component()); err != nil {
		t.Fatal(err)
	}
}
