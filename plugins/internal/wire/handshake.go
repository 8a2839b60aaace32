// Package wire is the plugin protocol: the code generated from plugins/proto, the
// handshake, and the translation between its messages and the framework's types.
package wire

import (
	"context"
	"fmt"
	"regexp"

	goplugin "github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
)

// Version is that of the protocol.
const Version = 1

// Handshake tells a plugin that bp started it.
var Handshake = goplugin.HandshakeConfig{ProtocolVersion: Version, MagicCookieKey: "BP_PLUGIN", MagicCookieValue: "branch-and-price"}

// The host gives a plugin a secret in TokenVariable, and repeats it in the TokenHeader of each call.
const (
	TokenVariable = "BP_PLUGIN_TOKEN"
	TokenHeader   = "bp-token"
)

// Window is the size of gRPC's flow-control windows. A fixed one spares every message the ping that would tune it.
const Window = 64 << 20

// Plugins returns go-plugin's view of the service. The host passes nil, and uses the connection itself.
func Plugins(server PluginServer) goplugin.PluginSet {
	return goplugin.PluginSet{"bp": &service{server: server}}
}

type service struct {
	goplugin.NetRPCUnsupportedPlugin
	server PluginServer
}

func (s *service) GRPCServer(_ *goplugin.GRPCBroker, server *grpc.Server) error {
	RegisterPluginServer(server, s.server)
	return nil
}

func (*service) GRPCClient(_ context.Context, _ *goplugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return NewPluginClient(conn), nil
}

var validName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$`)

// CheckName refuses a name of a component or a parameter that could not be given on a command line.
func CheckName(name string) error {
	if !validName.MatchString(name) {
		return fmt.Errorf(`%.80q is no valid name: use up to 64 of a-z, A-Z, 0-9, "-" and "_", and start with a letter or a digit`, name)
	}
	return nil
}

// Noun names a kind in messages.
func (k Kind) Noun() string {
	switch k {
	case Kind_KIND_ORACLE:
		return "oracle"
	case Kind_KIND_STABILIZER:
		return "stabilizer"
	case Kind_KIND_BRANCHING_RULE:
		return "branching rule"
	default:
		return "component"
	}
}
