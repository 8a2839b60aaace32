// Package host loads plugins: executables that offer oracles, stabilizers and branching rules.
//
//	plugin, err := host.Load(ctx, path, host.Options{})
//	...
//	defer plugin.Close()
//	err = host.Register(plugin, codec, &registry)
//
// From there on its components are used like any other. A plugin runs with the rights of the user.
package host

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/branchprice/bp/plugins/internal/process"
	"github.com/branchprice/bp/plugins/internal/wire"
)

// Options says how to run a plugin. The zero value is useful.
type Options struct {
	// Output is given each line that the plugin prints, and Warn each restart and each call that had to be killed.
	// Both write to standard error unless they are set, and may be called from any goroutine.
	Output, Warn func(text string)
	// Restarts is how often a call is repeated in a new process after a crash: 0 means 3, and a negative number never.
	Restarts int
	// StartTimeout is how long a process may take to start; 0 means 30 s.
	StartTimeout time.Duration
}

// ErrCrashed is wrapped by the error of a call during which the plugin died.
var ErrCrashed = errors.New("crashed")

// Plugin is a loaded plugin. It runs a process for each thread that uses it, so a plugin needs no locks. It is safe for concurrent use.
type Plugin struct {
	path, executable string
	options          Options
	description      *wire.Description
	recipes          []*recipe
	// life ends the calls that have no context of their own.
	life context.Context
	end  context.CancelFunc
	// closing counts the instances whose end is not yet confirmed.
	closing sync.WaitGroup

	mutex    sync.Mutex
	seats    []*seat
	restarts int
	lastID   uint64
	closed   bool
}

// seat is the place of one thread's process.
type seat struct {
	mutex   sync.Mutex
	process *process.Process
	// counted is the last process whose crash was counted, as several instances may notice it.
	counted *process.Process
}

// Load starts a plugin. The path is that of its executable, or of a folder with one named plugin.
// ctx should last as long as the search: it also ends those calls that take no context, such as Reset.
func Load(ctx context.Context, path string, options Options) (*Plugin, error) {
	toStderr := func(text string) { fmt.Fprintln(os.Stderr, text) }
	if options.Output == nil {
		options.Output = toStderr
	}
	if options.Warn == nil {
		options.Warn = toStderr
	}
	options.Restarts, options.StartTimeout = cmp.Or(options.Restarts, 3), cmp.Or(options.StartTimeout, 30*time.Second)
	p := &Plugin{path: path, options: options}
	var err error
	p.executable, err = findExecutable(path)
	if err != nil {
		return nil, p.named(err)
	}
	p.life, p.end = context.WithCancel(ctx)
	first, err := p.processAt(ctx, p.seat(0))
	if err == nil {
		p.description = first.Description
		err = checkDescription(p.description)
	}
	if err != nil {
		p.Close()
		return nil, p.named(err)
	}
	for _, d := range p.description.Components {
		p.recipes = append(p.recipes, &recipe{plugin: p, description: d, known: map[string]*wire.Opened{}})
	}
	return p, nil
}

func findExecutable(path string) (string, error) {
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		for _, name := range []string{"plugin", "plugin.exe"} {
			if info, err := os.Stat(filepath.Join(path, name)); err == nil && !info.IsDir() {
				return filepath.Abs(filepath.Join(path, name))
			}
		}
		return "", errors.New("it is a folder without an executable named plugin; run make in it")
	}
	if errors.Is(err, fs.ErrNotExist) {
		if _, err := os.Stat(filepath.Join(filepath.Dir(path), "Makefile")); err == nil && filepath.Base(path) == "plugin" {
			return "", fmt.Errorf("no such file; run make -C %s", filepath.Dir(path))
		}
		return "", errors.New("no such file")
	}
	if err != nil {
		return "", errors.Unwrap(err)
	}
	if filepath.Separator == '/' && info.Mode()&0o111 == 0 {
		return "", errors.New("it is not executable; a plugin is the program that make builds, or a script with #! and chmod +x")
	}
	return filepath.Abs(path) // a bare name is not looked up in PATH
}

// Path returns the path that the plugin was loaded by.
func (p *Plugin) Path() string { return p.path }

// Restarts counts the processes that were started again after a crash.
func (p *Plugin) Restarts() int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.restarts
}

// GaveProofs reports whether an oracle of the plugin has given a proof, a fixing or a complete list. Nothing else of a plugin is ever trusted.
func (p *Plugin) GaveProofs() bool { return slices.ContainsFunc(p.Components(), Component.GaveProofs) }

// LastOutput returns the end of what the plugin has printed, under a heading, or "" if that is nothing.
func (p *Plugin) LastOutput() string {
	for _, running := range p.processes() {
		if tail := running.LastOutput(); tail != "" {
			return tail
		}
	}
	return ""
}

// Close ends the plugin's processes, and all that they have started. It waits well under a second for them.
func (p *Plugin) Close() {
	p.end()
	p.mutex.Lock()
	p.closed = true
	p.mutex.Unlock()
	p.closing.Wait()
	var stopping sync.WaitGroup
	for _, running := range p.processes() {
		stopping.Go(running.Stop)
	}
	stopping.Wait()
}

func (p *Plugin) named(err error) error { return fmt.Errorf("plugin %s: %w", p.path, err) }

func (p *Plugin) seat(number int) *seat {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for len(p.seats) <= number {
		p.seats = append(p.seats, &seat{})
	}
	return p.seats[number]
}

func (p *Plugin) processes() (all []*process.Process) {
	p.mutex.Lock()
	seats := p.seats
	p.mutex.Unlock()
	for _, s := range seats {
		s.mutex.Lock()
		if s.process != nil {
			all = append(all, s.process)
		}
		s.mutex.Unlock()
	}
	return all
}

// processAt returns the process in a seat, and starts one if none runs there.
func (p *Plugin) processAt(ctx context.Context, s *seat) (*process.Process, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.process != nil {
		if !s.process.Ended(0) {
			return s.process, nil
		}
		s.process.Stop()
	}
	if err := p.life.Err(); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeoutCause(ctx, p.options.StartTimeout, fmt.Errorf("it gave no handshake within %v, so it hangs or is no plugin", p.options.StartTimeout))
	defer cancel()
	defer context.AfterFunc(p.life, cancel)()
	started, err := process.Start(ctx, p.executable, p.options.Output)
	if err != nil {
		return nil, err
	}
	if p.description != nil && !proto.Equal(p.description, started.Description) {
		started.Stop()
		return nil, errors.New("its components or their parameters have changed since it was loaded")
	}
	s.process = started
	return started, nil
}

// mayRestart counts a crash, and reports whether the call may be repeated.
func (p *Plugin) mayRestart(s *seat, crashed *process.Process) bool {
	p.mutex.Lock()
	again, allowed := s.counted == crashed || crashed.Hung(), p.restarts < p.options.Restarts
	if !again && allowed {
		p.restarts++
		s.counted = crashed
	}
	restarts := p.restarts
	p.mutex.Unlock()
	if !again && allowed {
		p.options.Warn(fmt.Sprintf("plugin %s crashed (%s); restart %d of %d", p.path, crashed.Fate(), restarts, p.options.Restarts))
	}
	return again || allowed
}

func (p *Plugin) newID() uint64 {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.lastID++
	return p.lastID
}

// inBackground runs what Close must wait for, and reports false if it is too late for that.
func (p *Plugin) inBackground(do func()) bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if !p.closed {
		p.closing.Go(do)
	}
	return !p.closed
}
