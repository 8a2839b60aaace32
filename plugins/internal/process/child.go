package process

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/netip"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/branchprice/bp/plugins/internal/wire"
)

// child is go-plugin's runner of an executable. It shows go-plugin nothing but the handshake, so a plugin may print at any time.
type child struct {
	cmd    *exec.Cmd
	env    []string
	folder string
	output *output
	// done is closed once the process has ended and its output is read.
	done chan struct{}

	mutex  sync.Mutex
	family *family // nil unless it runs
	killed bool
}

func newChild(path string, show func(string)) *child {
	return &child{cmd: exec.Command(path), output: newOutput(show), done: make(chan struct{})}
}

func (c *child) Start(context.Context) error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	from, to, err := os.Pipe()
	if err == nil {
		c.cmd.Env, c.cmd.Stdout, c.cmd.Stderr = c.env, to, to
		err = context.Canceled
		if !c.killed {
			c.family, err = startFamily(c.cmd, c.folder)
		}
		_ = to.Close()
	}
	if err != nil {
		_, _ = from.Close(), os.RemoveAll(c.folder)
		return err
	}
	read := make(chan struct{})
	go func() {
		defer close(read)
		c.output.read(from, c.kill)
	}()
	go func() {
		defer close(c.done)
		_ = c.cmd.Wait() // ProcessState tells
		c.kill()
		select {
		case <-read:
		case <-time.After(Grace): // a process that left the family holds the pipe
		}
		_, _ = from.Close(), c.output.handshake.Close()
	}()
	return nil
}

func (c *child) kill() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.killed = true
	if c.family != nil {
		_ = c.cmd.Process.Kill()
		c.family.kill()
		c.family = nil
	}
}

func (c *child) ended(within time.Duration) bool {
	select {
	case <-c.done:
		return true
	default:
	}
	if within <= 0 {
		return false
	}
	select {
	case <-c.done:
		return true
	case <-time.After(within):
		return false
	}
}

// whyNoHandshake puts go-plugin's error into the words of bp.
func (c *child) whyNoHandshake(err error) error {
	cause, unstarted := errors.AsType[*fs.PathError](err)
	switch {
	case unstarted && errors.Is(err, syscall.ENOEXEC):
		return errors.New("it is no plugin: it is neither a program for this machine nor a script that starts with a #! line")
	case unstarted && cause.Path == c.cmd.Path && errors.Is(err, fs.ErrNotExist):
		return errors.New("cannot run it: the interpreter that it names is missing")
	case unstarted && cause.Path == c.cmd.Path:
		return fmt.Errorf("cannot run it: %w", cause.Err)
	case c.cmd.Process == nil:
		return fmt.Errorf("cannot run it: %w", err)
	}
	<-c.done
	switch version, flooded := c.output.verdict(); {
	case flooded:
		return errors.New("it is no plugin: it prints on and on, but no handshake")
	case version == "":
		return fmt.Errorf("it is no plugin, or failed to start: it ended (%s) without a handshake", c.cmd.ProcessState)
	case version != strconv.Itoa(wire.Version):
		return fmt.Errorf("it speaks version %s of the plugin protocol, and this program version %d; build it again with this program's SDK", version, wire.Version)
	}
	return fmt.Errorf("its handshake is of no use: %w", err)
}

func (c *child) Wait(context.Context) error {
	<-c.done
	return nil
}

func (c *child) Kill(context.Context) error {
	c.kill()
	return nil
}

func (c *child) ID() string {
	if c.cmd.Process == nil {
		return ""
	}
	return strconv.Itoa(c.cmd.Process.Pid)
}

func (c *child) Name() string                  { return c.cmd.Path }
func (c *child) Stdout() io.ReadCloser         { return c.output.handshakeReader }
func (*child) Stderr() io.ReadCloser           { return io.NopCloser(strings.NewReader("")) }
func (*child) Diagnose(context.Context) string { return "" }

// PluginToHost accepts only an address on this machine.
func (*child) PluginToHost(network, address string) (string, string, error) {
	if at, err := netip.ParseAddrPort(address); network != "unix" && (err != nil || !at.Addr().IsLoopback()) {
		return "", "", fmt.Errorf("%.80q is neither a Unix socket nor a loopback address", address)
	}
	return network, address, nil
}

func (*child) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}
