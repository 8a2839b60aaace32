//go:build unix

package process

import (
	"io"
	"os"
	"os/exec"
	"syscall"
)

// family is a process group: a plugin, all that it starts, and a guard. Being apart from the host's, it gets no Ctrl-C.
type family struct {
	group    int
	guard    *exec.Cmd
	lifeline io.Closer
}

// guardScript waits for the end of its input, which comes when the host
// dies in whatever way. It needs no help from the plugin, which may be frozen.
const guardScript = `read -r _; rm -rf -- "$1"; kill -s KILL 0`

func startFamily(cmd *exec.Cmd, socketFolder string) (*family, error) {
	f := &family{guard: exec.Command("/bin/sh", "-c", guardScript, "bp-plugin-guard", socketFolder)}
	f.guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	var err error
	f.lifeline, err = f.guard.StdinPipe()
	if err != nil {
		return nil, err
	}
	if f.guard.Start() == nil { // a system without a shell does without
		f.group = f.guard.Process.Pid
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: f.group}
	if err := cmd.Start(); err != nil {
		f.kill()
		return nil, err
	}
	return f, nil
}

// kill may be called once.
func (f *family) kill() {
	if f.group > 0 { // the group's number is taken until the guard is waited for
		_ = syscall.Kill(-f.group, syscall.SIGKILL)
		_ = f.guard.Wait()
	}
}

// quit sends the signal on which the SDKs print where they are.
func quit(process *os.Process) bool { return process.Signal(syscall.SIGQUIT) == nil }
