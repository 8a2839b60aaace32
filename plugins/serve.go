package plugins

import (
	"context"
	"crypto/subtle"
	"fmt"
	"math"
	"os"
	"sync"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/plugins/internal/wire"
)

// Component is an oracle, a stabilizer or a branching rule that is ready for [Serve].
type Component struct {
	description *wire.Component
	// open makes an instance, and the handler of its calls.
	open func(parameters []framework.Parameter, host *conversation) (instance any, _ handler, _ error)
}

func offer[T any](kind wire.Kind, c framework.Component[T], serve func(T, *conversation) (handler, error)) Component {
	return Component{
		description: &wire.Component{Kind: kind, Name: c.Name, Summary: c.Summary, Parameters: wire.Map(c.Parameters, wire.ParameterOf)},
		open: func(parameters []framework.Parameter, host *conversation) (any, handler, error) {
			instance, err := c.Build(parameters)
			if err != nil {
				return nil, nil, err
			}
			h, err := serve(instance, host)
			return instance, h, err
		},
	}
}

// Serve answers the host that started this process, and returns when that has no more use for it.
// The host starts a process for each thread of its search, and shows what the process prints.
func Serve(components ...Component) {
	if os.Getenv(wire.Handshake.MagicCookieKey) != wire.Handshake.MagicCookieValue {
		fmt.Fprintf(os.Stderr, "This is a plugin: load it with --plugin %s. It offers:\n", os.Args[0])
		for _, c := range components {
			fmt.Fprintf(os.Stderr, "  the %s %s\n", c.description.Kind.Noun(), c.description.Name)
		}
		os.Exit(2)
	}
	// go-plugin sends output through gRPC, which loses the last words before a crash.
	stdout, stderr := os.Stdout, os.Stderr
	s := &server{components: components, restoreOutput: sync.OnceFunc(func() { os.Stdout, os.Stderr = stdout, stderr })}
	showCallsOnQuit(stderr)
	goplugin.Serve(&goplugin.ServeConfig{
		HandshakeConfig: wire.Handshake, Plugins: wire.Plugins(s), GRPCServer: newGRPCServer,
		Logger: hclog.New(&hclog.LoggerOptions{Level: hclog.Error, Output: stderr, DisableTime: true, Exclude: isRoutine}),
	})
}

// isRoutine tells the error with which every shutdown ends from those worth showing.
func isRoutine(_ hclog.Level, message string, _ ...any) bool { return message == "grpc server" }

func newGRPCServer(options []grpc.ServerOption) *grpc.Server {
	token := []byte(os.Getenv(wire.TokenVariable))
	admit := func(ctx context.Context) error {
		if given := metadata.ValueFromIncomingContext(ctx, wire.TokenHeader); len(given) != 1 || subtle.ConstantTimeCompare([]byte(given[0]), token) != 1 {
			return status.Error(codes.Unauthenticated, "only the host that started the plugin may call it")
		}
		return nil
	}
	return grpc.NewServer(append(options,
		grpc.MaxRecvMsgSize(math.MaxInt32), grpc.StaticStreamWindowSize(wire.Window), grpc.StaticConnWindowSize(wire.Window),
		grpc.UnaryInterceptor(func(ctx context.Context, request any, _ *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
			if err := admit(ctx); err != nil {
				return nil, err
			}
			return next(ctx, request)
		}),
		grpc.StreamInterceptor(func(service any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, next grpc.StreamHandler) error {
			if err := admit(stream.Context()); err != nil {
				return err
			}
			return next(service, stream)
		}),
	)...)
}
