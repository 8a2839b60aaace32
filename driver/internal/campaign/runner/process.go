package runner

import (
	"context"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/branchprice/bp/driver/internal/campaign"
)

const (
	// watchEvery is how often a process's memory is looked at.
	watchEvery = 100 * time.Millisecond
	// saveEvery is how often the time spent is noted: more often than a checkpoint is saved.
	saveEvery = 2 * time.Second
	// stopGrace is how long an interrupted process may take to save its checkpoint.
	stopGrace = 20 * time.Second
)

// KillAfter returns when a process is killed that was to stop by itself at a time limit.
func KillAfter(limit time.Duration) time.Duration { return limit + limit/20 + 5*time.Second }

// KillAbove returns the same for a limit on memory.
func KillAbove(limit int64) int64 { return limit + limit/10 }

// ending is how a process ended.
type ending struct {
	state *os.ProcessState
	// killed is the limit that it was killed for, if any.
	killed campaign.Failure
	usage  campaign.Usage
}

// supervise runs a process under limits, and ends all that it started. It tells note now and then what was used so far.
// When ctx ends, the process is asked to stop.
func supervise(ctx context.Context, cmd *exec.Cmd, limits campaign.Limits, note func(campaign.Usage)) (ending, error) {
	// Linux ties the signal for a parent's death to the thread that started the child.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	isolate(cmd)
	started := time.Now()
	if err := cmd.Start(); err != nil {
		return ending{}, err
	}
	exited := make(chan time.Duration, 1)
	go func() {
		_ = cmd.Wait() // ProcessState says how it ended
		exited <- time.Since(started)
	}()

	var (
		end     ending
		members = newFamily(cmd.Process.Pid)
		noted   = started
		stop    = ctx.Done()
		overdue <-chan time.Time
		watch   = time.NewTicker(watchEvery)
	)
	defer watch.Stop()
	kill := func() {
		killGroup(cmd.Process)
		members.kill()
	}
	for {
		select {
		case elapsed := <-exited:
			kill()
			end.state = cmd.ProcessState
			end.usage.Seconds = elapsed.Seconds()
			end.usage.CPUSeconds = max(end.usage.CPUSeconds, (end.state.UserTime() + end.state.SystemTime()).Seconds())
			return end, nil
		case <-stop:
			stop = nil
			overdue = time.After(stopGrace)
			terminate(cmd.Process)
		case <-overdue:
			kill()
		case now := <-watch.C:
			memory, cpu := members.measure()
			end.usage = campaign.Usage{
				Seconds:    now.Sub(started).Seconds(),
				CPUSeconds: max(end.usage.CPUSeconds, cpu),
				PeakMemory: max(end.usage.PeakMemory, memory),
			}
			switch {
			case memory > KillAbove(limits.Memory):
				end.killed = campaign.OutOfMemory
				kill()
			case now.Sub(started) > KillAfter(limits.Time()):
				end.killed = campaign.OutOfTime
				kill()
			case now.Sub(noted) >= saveEvery:
				noted = now
				note(end.usage)
			}
		}
	}
}
