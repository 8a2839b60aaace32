package plugins

import (
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
)

// liveFrame is where the frames of gRPC end, and those of a component's call begin.
const liveFrame = "\ngithub.com/branchprice/bp/plugins.(*server).live("

// showCallsOnQuit answers the signal with which the host asks a plugin that
// hangs where it is. Go's own answer would bury that among gRPC's goroutines.
func showCallsOnQuit(out io.Writer) {
	quit := make(chan os.Signal, 1)
	signal.Notify(quit, syscall.SIGQUIT)
	go func() {
		<-quit
		stacks := make([]byte, 1<<20)
		for stack := range strings.SplitSeq(string(stacks[:runtime.Stack(stacks, true)]), "\n\n") {
			if strings.Contains(stack, liveFrame) && !strings.Contains(stack, "(*conversation).exchange(") {
				fmt.Fprintln(out, ownFrames(stack))
			}
		}
		os.Exit(2)
	}()
}

// ownFrames cuts a goroutine's stack down to the call of a component.
func ownFrames(stack string) string {
	if _, below, panicked := strings.Cut(stack, "\npanic("); panicked {
		stack = "panic(" + below
	}
	stack, _, _ = strings.Cut(stack, "\ngithub.com/branchprice/bp/plugins.")
	return stack
}
