"""The gRPC server of a plugin, with the handshake and the services that hashicorp/go-plugin expects."""

import faulthandler
import hmac
import io
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from urllib.parse import quote

from bp_plugin._component import Component
from bp_plugin._session import Session, own_frames
from bp_plugin.v1 import plugin_pb2 as pb

_VERSION = 1
_SERVING = b"\x08\x01"  # grpc.health.v1.HealthCheckResponse(status=SERVING)


def serve(*components: Component) -> None:
    """Answers the host that started this process, and returns when that has no more use for it."""
    for component in components:
        if not isinstance(component, Component):
            raise TypeError(f"serve takes what oracle, stabilizer and branching_rule return, not {component!r}")
    if os.environ.get("BP_PLUGIN") != "branch-and-price":
        print("This is a plugin: load it with --plugin. It offers:", file=sys.stderr)
        for d in (component.description for component in components):
            print("  the", pb.Kind.Name(d.kind).removeprefix("KIND_").lower().replace("_", " "), d.name, file=sys.stderr)
        sys.exit(2)

    service = _Service(components)
    _prepare_interpreter(service)
    server, address = _listen(service)
    sys.stdout.flush()
    os.write(1, f"1|{_VERSION}|{address}|grpc\n".encode())
    service.shut_down.wait()
    server.stop(grace=0.1).wait()


def _prepare_interpreter(service: "_Service") -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # or a crash would lose the last words
        sys.stdout.reconfigure(line_buffering=True, errors="backslashreplace")
    faulthandler.enable(2, all_threads=False)
    if hasattr(signal, "SIGQUIT"):
        signal.signal(signal.SIGQUIT, lambda *_: service.show_calls())
    # A search may recurse along a tree, which may be a path of 12,000 nodes.
    threading.stack_size(64 << 20)
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 15_000))


def _listen(service: "_Service") -> tuple[Any, str]:
    # gRPC reads these when it is imported. It would otherwise complain whenever a component starts a process.
    os.environ.setdefault("GRPC_ENABLE_FORK_SUPPORT", "0")
    os.environ.setdefault("GRPC_VERBOSITY", "ERROR")
    import grpc

    token = os.environ.get("BP_PLUGIN_TOKEN", "")

    def admit(context: grpc.ServicerContext) -> None:
        if not hmac.compare_digest(str(dict(context.invocation_metadata()).get("bp-token", "")), token):
            context.abort(grpc.StatusCode.UNAUTHENTICATED, "only the host that started the plugin may call it")

    def unary(answer: Callable[[bytes], bytes]) -> Any:
        def handle(request: bytes, context: grpc.ServicerContext) -> bytes:
            admit(context)
            return answer(request)

        return grpc.unary_unary_rpc_method_handler(handle)

    def run(calls: Iterator[pb.Call], context: grpc.ServicerContext, send: Callable[[pb.Reply | None], None]) -> None:
        admit(context)
        service.run(calls, send, context.add_callback)
        send(None)

    # As in gRPC's own health service, this gives run a function to send with. A generator could not yield from a callback.
    run.experimental_non_blocking = True  # type: ignore[attr-defined]
    stream = grpc.stream_stream_rpc_method_handler(run, pb.Call.FromString, pb.Reply.SerializeToString)
    services = {
        "bp_plugin.v1.Plugin": {"Describe": unary(service.describe), "Run": stream, "Wait": unary(service.wait)},
        "grpc.health.v1.Health": {"Check": unary(lambda _: _SERVING)},
        "plugin.GRPCController": {"Shutdown": unary(service.shutdown)},
    }
    server = grpc.server(
        ThreadPoolExecutor(max_workers=1024),  # an instance holds a thread for life
        handlers=[grpc.method_handlers_generic_handler(name, methods) for name, methods in services.items()],
        options=[("grpc.max_receive_message_length", -1), ("grpc.http2.bdp_probe", 0), ("grpc.http2.lookahead_bytes", 64 << 20)],
    )
    if os.name == "nt":
        address = f"tcp|127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}"
    else:
        path = Path(os.environ["PLUGIN_UNIX_SOCKET_DIR"], "plugin")
        server.add_insecure_port(f"unix:{quote(str(path))}")
        address = f"unix|{path}"
    server.start()
    return server, address


class _Service:
    def __init__(self, components: Sequence[Component]) -> None:
        self.components = components
        self.sessions: dict[int, Session] = {}
        self.shut_down = threading.Event()

    def describe(self, _: bytes) -> bytes:
        return pb.Description(components=[component.description for component in self.components]).SerializeToString()

    def run(
        self, calls: Iterator[pb.Call], send: Callable[[pb.Reply], None], on_end: Callable[[Callable[[], None]], bool]
    ) -> None:
        if (first := next(calls, None)) is None:
            return
        session = self.sessions[first.open.instance.id] = Session(calls, send)
        try:
            if on_end(session.cancel) and (failure := session.live(self.components, first.open)) is not None:
                send(failure)
        finally:
            del self.sessions[first.open.instance.id]
            session.ended.set()

    def wait(self, request: bytes) -> bytes:
        if session := self.sessions.get(pb.Instance.FromString(request).id):
            session.ended.wait()
        return b""

    def shutdown(self, _: bytes) -> bytes:
        self.shut_down.set()
        return b""

    def show_calls(self) -> None:
        """Answers the signal with which the host asks a plugin that hangs where it is."""
        frames = sys._current_frames()
        for session in list(self.sessions.values()):
            if session.working:
                stack = own_frames(traceback.extract_stack(frames[session.thread]))
                print("Stuck in (most recent call last):\n" + "".join(traceback.format_list(stack)), end="", file=sys.stderr)
        os._exit(2)
