package host

import (
	"context"
	"errors"
	"io"
	"strings"
	"time"

	"github.com/branchprice/bp/plugins/internal/process"
	"github.com/branchprice/bp/plugins/internal/wire"
)

// link is the stream to one instance in one process.
type link struct {
	process *process.Process
	id      uint64
	ctx     context.Context
	cancel  context.CancelFunc
	stream  wire.Plugin_RunClient
	// broken says that the stream has failed, rather than the component.
	broken bool
}

// server answers a plugin's callback.
type server func(*wire.Callback) (*wire.Returned, error)

var errWrongCallback = errors.New("the host cannot be asked that during this call")

func newLink(p *process.Process, id uint64) *link {
	l := &link{process: p, id: id}
	l.ctx, l.cancel = context.WithCancel(context.Background())
	return l
}

func (l *link) open(d *wire.Component, parameters []*wire.Parameter) (_ *wire.Opened, err error) {
	l.stream, err = l.process.Run(l.ctx)
	if err != nil {
		l.broken = true
		return nil, err
	}
	open := &wire.Open{Instance: &wire.Instance{Id: l.id}, Kind: d.Kind, Name: d.Name, Parameters: parameters}
	reply, err := call[*wire.Reply_Opened](l, &wire.Call{Call: &wire.Call_Open{Open: open}}, nil)
	if err != nil {
		return nil, err
	}
	return reply.Opened, nil
}

// send leaves a stream that has ended to the next Recv, which knows why it has.
func (l *link) send(request *wire.Call) error {
	if err := l.stream.Send(request); err != nil && !errors.Is(err, io.EOF) {
		l.broken = true
		return err
	}
	return nil
}

func (l *link) call(request *wire.Call, serve server) (*wire.Reply, error) {
	var refused error // the last error of a callback, which the search may have to recognize
	for {
		if err := l.send(request); err != nil {
			return nil, err
		}
		reply, err := l.stream.Recv()
		if err != nil {
			l.broken = true
			return nil, err
		}
		switch m := reply.Reply.(type) {
		case *wire.Reply_Failure:
			return nil, &failure{strings.TrimSpace(m.Failure), refused}
		case *wire.Reply_Callback:
			if serve == nil {
				return nil, errWrongCallback
			}
			returned, err := serve(m.Callback)
			if err != nil {
				returned, refused = &wire.Returned{Failure: strings.ToValidUTF8(err.Error(), "?")}, err
			}
			request = &wire.Call{Call: &wire.Call_Returned{Returned: returned}}
		default:
			return reply, nil
		}
	}
}

// failure is a component's error, with the host's own that led to it, if any.
type failure struct {
	text  string
	cause error
}

func (f *failure) Error() string { return f.text }
func (f *failure) Unwrap() error { return f.cause }

// endsSoon reports whether the instance of a cancelled link ends within the grace.
func (l *link) endsSoon() bool {
	ctx, cancel := context.WithTimeout(context.Background(), process.Grace)
	defer cancel()
	_, err := l.process.Wait(ctx, &wire.Instance{Id: l.id})
	deadline, _ := ctx.Deadline()
	return err == nil || time.Until(deadline) > process.Grace/10 // an early error means that the process is gone
}

// close lets the instance close, and returns its error.
func (l *link) close() error {
	defer l.cancel()
	defer time.AfterFunc(process.Grace, l.cancel).Stop()
	_ = l.stream.CloseSend() // which always returns nil
	if reply, _ := l.stream.Recv(); reply.GetFailure() != "" {
		return errors.New(strings.TrimSpace(reply.GetFailure()))
	}
	return nil
}
