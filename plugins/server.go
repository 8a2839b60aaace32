package plugins

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"github.com/branchprice/bp/plugins/internal/wire"
)

// server is the gRPC service of a plugin.
type server struct {
	wire.UnimplementedPluginServer
	components    []Component
	restoreOutput func()
	// running holds, for the id of each instance, a channel that is closed when it ends.
	running sync.Map
}

// handler translates the calls to one instance.
type handler interface {
	opened() *wire.Opened
	// handle returns nil for a call that gets no reply.
	handle(ctx context.Context, call *wire.Call) (*wire.Reply, error)
}

var errUnknownCall = errors.New("the component does not take this call")

func done() *wire.Reply { return &wire.Reply{Reply: &wire.Reply_Done{Done: &wire.Nothing{}}} }

func (s *server) Describe(context.Context, *wire.Nothing) (*wire.Description, error) {
	return &wire.Description{Components: wire.Map(s.components, func(c Component) *wire.Component { return c.description })}, nil
}

func (s *server) Wait(ctx context.Context, instance *wire.Instance) (*wire.Nothing, error) {
	if ended, ok := s.running.Load(instance.Id); ok {
		select {
		case <-ended.(chan struct{}):
		case <-ctx.Done():
		}
	}
	return &wire.Nothing{}, ctx.Err()
}

func (s *server) Run(stream wire.Plugin_RunServer) error {
	s.restoreOutput()
	first, err := stream.Recv()
	if err != nil {
		return err
	}
	id, ended := first.GetOpen().GetInstance().GetId(), make(chan struct{})
	s.running.Store(id, ended)
	defer close(ended)
	defer s.running.Delete(id)
	if err := s.live(first.GetOpen(), &conversation{stream: stream}); err != nil {
		return stream.Send(&wire.Reply{Reply: &wire.Reply_Failure{Failure: strings.ToValidUTF8(err.Error(), "?")}})
	}
	return nil
}

// live makes an instance, answers the calls to it, and closes it.
func (s *server) live(open *wire.Open, host *conversation) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, ownFrames(string(debug.Stack())))
		}
	}()
	k := slices.IndexFunc(s.components, func(c Component) bool {
		return c.description.Kind == open.GetKind() && c.description.Name == open.GetName()
	})
	if k < 0 {
		return fmt.Errorf("the plugin has no %s %q", open.GetKind().Noun(), open.GetName())
	}
	instance, h, err := s.components[k].open(wire.Map(open.Parameters, (*wire.Parameter).Native), host)
	if closer, ok := instance.(io.Closer); ok {
		defer func() { err = errors.Join(err, closer.Close()) }()
	}
	if err != nil {
		return err
	}
	reply := &wire.Reply{Reply: &wire.Reply_Opened{Opened: h.opened()}}
	for {
		call, err := host.exchange(reply)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			reply, err = h.handle(host.stream.Context(), call)
		}
		if err != nil {
			return err
		}
	}
}

// conversation is an instance's stream to the host.
type conversation struct {
	mutex  sync.Mutex // a component may call back from several goroutines
	stream wire.Plugin_RunServer
}

// exchange sends a reply, unless it is nil, and waits for the next call.
func (c *conversation) exchange(reply *wire.Reply) (*wire.Call, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if reply != nil {
		if err := c.stream.Send(reply); err != nil {
			return nil, err
		}
	}
	return c.stream.Recv()
}

// ask calls the host back.
func (c *conversation) ask(callback *wire.Callback) (*wire.Returned, error) {
	call, err := c.exchange(&wire.Reply{Reply: &wire.Reply_Callback{Callback: callback}})
	if err == nil && call.GetReturned().GetFailure() != "" {
		err = errors.New(call.GetReturned().GetFailure())
	}
	return call.GetReturned(), err
}
