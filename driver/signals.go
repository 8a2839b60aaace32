package driver

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// surviveClosedPipes makes a write to a closed standard output an error, and not the end of the process.
func surviveClosedPipes() {
	// Unlike Ignore, Notify is not inherited by child processes.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
}

// echoWindow tells a second Ctrl-C from the same one twice: timeout(1) signals both a process and its group.
const echoWindow = 100 * time.Millisecond

// interruptible returns a context that Ctrl-C or SIGTERM cancels, and that ends at the time limit, if that is not 0.
// A further Ctrl-C ends the process, after onAbort.
func (p *program) interruptible(timeLimit time.Duration, onStop, onAbort func()) (ctx context.Context, release func()) {
	var cancel context.CancelFunc
	if timeLimit > 0 {
		ctx, cancel = context.WithDeadline(context.Background(), p.started.Add(timeLimit))
	} else {
		ctx, cancel = context.WithCancel(context.Background())
	}
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		if _, ok := <-signals; !ok {
			return
		}
		first := time.Now()
		cancel()
		go onStop()
		for received := range signals {
			if received == os.Interrupt && time.Since(first) > echoWindow {
				onAbort()
				os.Exit(exitAborted)
			}
		}
	}()
	return ctx, func() {
		signal.Stop(signals)
		close(signals)
		cancel()
	}
}
