package slurm

import (
	"slices"
	"strings"

	"github.com/branchprice/bp/driver/internal/campaign"
)

// Task is one of a campaign that Slurm has not ended.
type Task struct {
	// Job is the id of its array.
	Job string
	// State is Running, or says in a few words why the task does not run.
	State string
	// Stuck says that it will not go on until somebody releases or resumes it.
	Stuck bool
	Runs  []campaign.Run

	cluster cluster
}

// The states of a task that the code tells apart.
const (
	Running   = "running"
	suspended = "suspended"
)

// ended are the states that a job does not leave by itself.
var ended = []string{"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"}

// describe takes the state and the reason that squeue gives.
func describe(state, reason string) (words string, stuck bool) {
	switch state {
	case "PENDING":
		return "waiting (" + reason + ")", isHold(reason)
	case "REQUEUED", "REQUEUE_FED":
		return "waiting (" + state + ")", false
	case "REQUEUE_HOLD", "RESV_DEL_HOLD", "SPECIAL_EXIT":
		return "held (" + state + ")", true
	case "SUSPENDED":
		return suspended, true
	case "STOPPED":
		return "stopped", true
	}
	return Running, false
}

// isHold knows reasons such as JobHeldUser, JobHoldMaxRequeue and "launch failed requeued held".
func isHold(reason string) bool {
	words := []string{"held", "jobhold", "dependencyneversatisfied"}
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(strings.ToLower(reason), word) })
}

// AllStuck reports whether none of the tasks will go on by itself.
func AllStuck(tasks []Task) bool {
	return !slices.ContainsFunc(tasks, func(task Task) bool { return !task.Stuck })
}
