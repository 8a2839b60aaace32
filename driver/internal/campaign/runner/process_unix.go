//go:build unix

package runner

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate gives a process a group of its own, so that Ctrl-C reaches it only through us, and its children can be ended with it.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
}

// A signal fails only if the group has already ended.
func terminate(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGTERM) }
func killGroup(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGKILL) }
