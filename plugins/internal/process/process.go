// Package process runs one plugin process through go-plugin, and makes up for what that
// leaves open: it keeps the plugin's output, never waits long, and leaves nothing behind.
package process

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc"

	"github.com/branchprice/bp/plugins/internal/wire"
)

// Grace is how long a plugin may take to stop a call, or to end.
const Grace = 200 * time.Millisecond

// Process is a plugin that has started.
type Process struct {
	wire.PluginClient
	Description *wire.Description

	client *goplugin.Client
	child  *child
	stop   sync.Once
	hung   atomic.Bool
}

// Start runs an executable, and waits until it has described itself or ctx ends. It gives show each line that the plugin prints.
func Start(ctx context.Context, path string, show func(line string)) (*Process, error) {
	token := token(rand.Text())
	p := &Process{child: newChild(path, show)}
	p.client = goplugin.NewClient(&goplugin.ClientConfig{
		HandshakeConfig: wire.Handshake, Plugins: wire.Plugins(nil), AllowedProtocols: []goplugin.Protocol{goplugin.ProtocolGRPC},
		Logger: hclog.NewNullLogger(), StartTimeout: 24 * time.Hour, UnixSocketConfig: &goplugin.UnixSocketConfig{TempDir: socketParent()},
		RunnerFunc: func(_ hclog.Logger, cmd *exec.Cmd, folder string) (runner.Runner, error) {
			p.child.env, p.child.folder = slices.Concat(cmd.Env, []string{wire.TokenVariable + "=" + string(token)}), folder
			return p.child, nil
		},
		GRPCDialOptions: []grpc.DialOption{
			grpc.WithPerRPCCredentials(token), grpc.WithIdleTimeout(0), grpc.WithDisableRetry(),
			grpc.WithStaticStreamWindowSize(wire.Window), grpc.WithStaticConnWindowSize(wire.Window),
		},
	})
	keep := context.AfterFunc(ctx, p.child.kill)
	err := p.connect()
	if !keep() {
		err = fmt.Errorf("it had not started: %w", context.Cause(ctx))
	}
	if err != nil {
		p.Kill()
		return nil, p.Blame(err)
	}
	// The connection outlives the socket's name, so nobody else can connect, and no crash can leave it behind.
	_ = os.RemoveAll(p.child.folder)
	p.child.output.release()
	return p, nil
}

func (p *Process) connect() error {
	protocol, err := p.client.Client()
	if err != nil {
		return p.child.whyNoHandshake(err)
	}
	p.PluginClient = wire.NewPluginClient(protocol.(*goplugin.GRPCClient).Conn)
	p.Description, err = p.Describe(context.Background(), &wire.Nothing{})
	if err != nil {
		return fmt.Errorf("it is no plugin of bp: it does not describe its components: %w", err)
	}
	return nil
}

// socketParent returns the temporary folder, or /tmp if a socket in that could not be made or named in the handshake.
func socketParent() string {
	folder := os.TempDir()
	if filepath.Separator == '/' && !suitsSocket(folder) {
		return "/tmp"
	}
	return folder
}

func suitsSocket(folder string) bool {
	const (
		// A socket's whole path may have about 100 bytes.
		maxBytes = 56
		// The handshake is one line of text, whose fields are separated by bars.
		separators = "|\r\n"
	)
	if len(folder) > maxBytes || strings.ContainsAny(folder, separators) || !utf8.ValidString(folder) || !filepath.IsAbs(folder) {
		return false
	}
	info, err := os.Stat(folder)
	return err == nil && info.IsDir()
}

// token proves the host to the plugin. It matters on Windows, where go-plugin listens on the loopback interface.
type token string

func (t token) GetRequestMetadata(context.Context, ...string) (map[string]string, error) {
	return map[string]string{wire.TokenHeader: string(t)}, nil
}

func (token) RequireTransportSecurity() bool { return false }

// Ended reports whether the process ends within the given time.
func (p *Process) Ended(within time.Duration) bool { return p.child.ended(within) }

// Fate says how a process that has ended did so.
func (p *Process) Fate() string { return p.child.cmd.ProcessState.String() }

// Blame adds the end of the plugin's output to an error.
func (p *Process) Blame(err error) error {
	if tail := p.LastOutput(); tail != "" {
		return errors.Join(err, errors.New(tail))
	}
	return err
}

// LastOutput returns the end of the plugin's output under a heading, or "" if it has printed nothing.
func (p *Process) LastOutput() string { return p.child.output.tail() }

// Interrogate asks a process that hangs to print where it is, and kills it.
func (p *Process) Interrogate() {
	p.hung.Store(true)
	p.child.output.withhold()
	if quit(p.child.cmd.Process) {
		p.Ended(Grace / 2)
	}
	p.Kill()
}

// Hung reports whether the process was interrogated, and so did not end of itself.
func (p *Process) Hung() bool { return p.hung.Load() }

// Stop asks the process to end, and kills it if it does not do so soon.
func (p *Process) Stop() {
	p.stop.Do(func() {
		defer time.AfterFunc(2*Grace, p.child.kill).Stop()
		p.client.Kill()
	})
}

// Kill ends the process at once, with all that it has started.
func (p *Process) Kill() {
	p.child.kill()
	p.Stop()
}
