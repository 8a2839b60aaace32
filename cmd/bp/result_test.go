package main

import (
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/sector/spec"
)

// The exit codes that the tests expect.
const (
	exitOK      = 0
	exitFailure = 1
	exitUnknown = 4
	exitAborted = 130
)

// echoWindow is the time within which the driver takes a second Ctrl-C for the first one again.
const echoWindow = 100 * time.Millisecond

// printedResult is what the tests look at in a bp-result/1.
type printedResult struct {
	Status, Stop string
	Value, Bound *float64
	Seconds      float64
	Stats        struct {
		Nodes, Iterations int
		TotalSeconds      float64 `json:"total_seconds"`
	}
	Unaudited *bool
	Plugins   []struct{ Restarts int }
}

func parseResult(text []byte) (*printedResult, error) {
	result := &printedResult{}
	return result, json.Unmarshal(text, result)
}

// verified has the command verify check a result of the village.
func verified(t *testing.T, text []byte) (*printedResult, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "result.json")
	if err := os.WriteFile(path, text, 0o666); err != nil {
		return nil, err
	}
	var complaint strings.Builder
	if driver.Execute(spec.Sectorization(), []string{"verify", village, path}, io.Discard, &complaint) != exitOK {
		return nil, errors.New(complaint.String())
	}
	return parseResult(text)
}
