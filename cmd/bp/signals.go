package main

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

// interruptible returns a context that Ctrl-C or SIGTERM cancels. A further Ctrl-C ends the process.
func interruptible(parent context.Context, onStop func()) (ctx context.Context, release func()) {
	ctx, cancel := context.WithCancel(parent)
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
