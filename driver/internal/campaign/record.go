package campaign

import (
	"encoding/json"
	"math"
	"time"

	"github.com/branchprice/bp/driver/internal/result"
)

// RecordFormat is the value of a record's key "format".
const RecordFormat = "bp-run/1"

// Failure says why a run has no answer to go by.
type Failure string

// The failures.
const (
	Crashed     Failure = "crashed"       // it ended in an error, or gave no answer
	OutOfTime   Failure = "out-of-time"   // it was killed well past its time limit
	OutOfMemory Failure = "out-of-memory" // it was killed past its memory limit
	Wrong       Failure = "wrong"         // its solution or its figures did not pass verification
)

// Record is all that one run leaves.
type Record struct {
	Format     string `json:"format"`
	Instance   string `json:"instance"`
	Class      string `json:"class"`
	Setting    string `json:"setting"`
	Repetition int    `json:"repetition"`

	// Version is the program's, and Build the start of the SHA-256 of its executable.
	Version string  `json:"version"`
	Build   string  `json:"build"`
	Machine Machine `json:"machine"`
	// Command is what ran last.
	Command []string  `json:"command"`
	Limits  Limits    `json:"limits"`
	Ended   time.Time `json:"ended"`
	Usage

	Failure Failure `json:"failure,omitempty"`
	// Message gives the cause of the failure.
	Message string `json:"message,omitempty"`
	// Result is a bp-result/1. A run that failed may have none.
	Result json.RawMessage `json:"result,omitempty"`
}

// Usage is what a run took, over all the processes that it was resumed in.
type Usage struct {
	Seconds    float64 `json:"seconds"`
	CPUSeconds float64 `json:"cpu_seconds"`
	// PeakMemory is in bytes.
	PeakMemory int64 `json:"peak_memory"`
	// Resumed counts the times that it went on from a checkpoint.
	Resumed int `json:"resumed"`
}

// Machine is where a run ended.
type Machine struct {
	Host      string `json:"host"`
	System    string `json:"system"`
	Processor string `json:"processor"`
	Cores     int    `json:"cores"`
	// Memory is in bytes.
	Memory int64 `json:"memory"`
	// Job is the Slurm job, if it ran in one.
	Job string `json:"job,omitempty"`
}

// OutsideSlack returns how far the figures of a MIP solver may lie from the value of a solution.
// Such a solver's tolerances are partly absolute, so the slack does not vanish at a value of 0.
func OutsideSlack(value float64) float64 { return 1e-5*math.Abs(value) + 1e-9 }

// Answer returns the record's result, or nil.
func (r *Record) Answer() (*result.File, error) {
	var answer *result.File
	if r.Result == nil {
		return nil, nil
	}
	err := json.Unmarshal(r.Result, &answer)
	return answer, err
}
