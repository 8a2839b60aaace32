package host

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/branchprice/bp/plugins/internal/process"
	"github.com/branchprice/bp/plugins/internal/wire"
)

// instance is one instance of a plugin's component. After a crash or a cancelled call, a new one in the plugin takes its place.
type instance struct {
	*recipe
	// number is that of its seat.
	number     int
	parameters []*wire.Parameter
	opened     *wire.Opened
	// link is nil while there is no instance in the plugin.
	link *link
	// unreported is the failure of a method that cannot return one. The next that can does so.
	unreported error
	closed     sync.Once
}

func (i *instance) can(capability wire.Capability) bool {
	return slices.Contains(i.opened.Capabilities, capability)
}

// do has an exchange with the instance, and repeats it after a crash for as long as that is allowed.
func (i *instance) do(ctx context.Context, exchange func(*link) error) error {
	if err := i.unreported; err != nil {
		i.unreported = nil
		return err
	}
	for {
		if err := ctx.Err(); err != nil {
			return err
		}
		started := time.Now()
		err := i.attempt(ctx, exchange)
		l := i.link
		switch {
		case err == nil:
			return nil
		case l == nil && ctx.Err() != nil:
			return ctx.Err()
		case l == nil:
			return i.plugin.named(err)
		}
		// What the two sides remember may differ from here on.
		i.link = nil
		l.cancel()
		if ctx.Err() != nil {
			i.abandon(l, started)
			return ctx.Err()
		}
		if !l.broken {
			return i.plugin.named(err)
		}
		if !l.process.Ended(5 * process.Grace) {
			l.process.Kill()
			return i.plugin.named(l.process.Blame(fmt.Errorf("the connection broke: %w", err)))
		}
		if i.plugin.life.Err() != nil || !i.plugin.mayRestart(i.plugin.seat(i.number), l.process) {
			return i.plugin.named(l.process.Blame(i.crash(l.process)))
		}
	}
}

func (i *instance) crash(dead *process.Process) error {
	if restarts := i.plugin.Restarts(); restarts > 0 {
		return fmt.Errorf("it %w (%s), and has used up its %d restarts", ErrCrashed, dead.Fate(), restarts)
	}
	return fmt.Errorf("it %w (%s)", ErrCrashed, dead.Fate())
}

func (i *instance) attempt(ctx context.Context, exchange func(*link) error) error {
	fresh := i.link == nil
	if fresh {
		running, err := i.plugin.processAt(ctx, i.plugin.seat(i.number))
		if err != nil {
			return err
		}
		i.link = newLink(running, i.plugin.newID())
	}
	l := i.link
	keep := context.AfterFunc(ctx, l.cancel)
	var err error
	if fresh {
		var opened *wire.Opened
		opened, err = l.open(i.description, i.parameters)
		if i.opened == nil {
			i.opened = opened
		}
	}
	if err == nil {
		err = exchange(l)
	}
	if !keep() {
		return ctx.Err()
	}
	return err
}

// longCall is the time after which a call that had to be stopped is worth a warning.
const longCall = time.Second

// abandon sees to it that a cancelled call does not run on.
func (i *instance) abandon(l *link, started time.Time) {
	spent := time.Since(started)
	report := fmt.Errorf("plugin %s: its %s had been in one call for %.1f s when it was stopped", i.plugin.path, i.recipe, spent.Seconds())
	if l.endsSoon() {
		if spent > longCall {
			i.plugin.options.Warn(l.process.Blame(report).Error())
		}
		return
	}
	l.process.Interrogate()
	i.plugin.options.Warn(l.process.Blame(fmt.Errorf("%w; it hung on, and was killed", report)).Error())
}

// quietly is do for a method without a context or an error.
func (i *instance) quietly(exchange func(*link) error) {
	if err := i.do(i.plugin.life, exchange); err != nil && i.plugin.life.Err() == nil {
		i.unreported = err
	}
}

// Close does not wait for the plugin; Plugin.Close does.
func (i *instance) Close() error {
	i.closed.Do(func() { i.release(i.number) })
	if l := i.link; l != nil {
		i.link = nil
		closeLink := func() {
			if err := l.close(); err != nil {
				i.plugin.options.Warn(fmt.Sprintf("plugin %s: closing its %s: %v", i.plugin.path, i.recipe, err))
			}
		}
		if !i.plugin.inBackground(closeLink) {
			l.cancel()
		}
	}
	if err := i.unreported; err != nil {
		i.unreported = nil
		return fmt.Errorf("%s: %w", i.recipe, err)
	}
	return nil
}

var errWrongReply = errors.New("its reply does not fit the call")

// call makes one call, whose reply must be an R. serve answers the callbacks, and may be nil.
func call[R any](l *link, request *wire.Call, serve server) (none R, _ error) {
	reply, err := l.call(request, serve)
	if err != nil {
		return none, err
	}
	fitting, ok := reply.Reply.(R)
	if !ok {
		return none, errWrongReply
	}
	return fitting, nil
}
