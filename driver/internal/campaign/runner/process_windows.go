package runner

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate keeps Ctrl-C from reaching a process but through us.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// Windows has no SIGTERM, so the run goes on from its last periodic checkpoint.
func terminate(p *os.Process) { killGroup(p) }

// Killing fails only if the process has already ended.
func killGroup(p *os.Process) { _ = p.Kill() }
