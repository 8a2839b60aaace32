"""The life of one instance of a component, on one thread of the server."""

import contextlib
import ctypes
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from bp_plugin._component import Component, values_of
from bp_plugin.v1 import plugin_pb2 as pb

# A call that is stopped after so many seconds says where it was.
_LONG_CALL = 1.0


class Cancelled(BaseException):
    """Raised in a component whose call the host has given up. Like KeyboardInterrupt, it passes "except Exception"."""


def own_frames(frames: Sequence[traceback.FrameSummary]) -> list[traceback.FrameSummary]:
    """Drops the frames that lead up to a component's own code."""
    sdk = Path(__file__).parent
    entered = False
    for i, frame in enumerate(frames):
        if Path(frame.filename).parent == sdk:
            entered = True
        elif entered:
            return list(frames[i:])
    return []


def _explain(error: BaseException) -> str:
    report = traceback.TracebackException.from_exception(error)
    report.stack = traceback.StackSummary.from_list(own_frames(report.stack))
    headline = f"{type(error).__name__}: {error}".removesuffix(": ")
    text = headline + "\n" + "".join(report.format()) if report.stack else headline
    return text.encode(errors="backslashreplace").decode()


class Session:
    def __init__(self, calls: Iterator[pb.Call], send: Callable[[pb.Reply], None]) -> None:
        self.calls, self.send = calls, send
        self.thread = threading.get_ident()
        self.ended = threading.Event()
        # working says that the thread runs a component, rather than gRPC, so it may be interrupted.
        self.working = False
        self.cancelled = False
        self.lock = threading.Lock()
        self.asking = threading.Lock()

    def live(self, components: Sequence[Component], opening: pb.Open) -> pb.Reply | None:
        """Makes the instance, answers the calls to it, and closes it. Returns the failure that ended it, if any."""
        started = time.monotonic()
        try:
            with contextlib.ExitStack() as closing:
                component = next(
                    c for c in components if (c.description.kind, c.description.name) == (opening.kind, opening.name)
                )
                with self.state(working=True):
                    instance = component.make(**values_of(opening.parameters))
                    if hasattr(instance, "close"):
                        closing.callback(instance.close)
                    handler = component.handler(instance, self.ask)
                reply: pb.Reply | None = pb.Reply(opened=handler.opened())
                while (call := self.exchange(reply)) is not None:
                    started = time.monotonic()
                    with self.state(working=True):
                        reply = handler.handle(call.WhichOneof("call") or "", call)
        except BaseException as error:  # sys.exit() too: in a thread it would end nothing
            if not self.cancelled:
                return pb.Reply(failure=_explain(error))
            frames = own_frames(traceback.extract_tb(error.__traceback__))
            if isinstance(error, Cancelled) and frames and time.monotonic() - started > _LONG_CALL:
                print(f"stopped in {frames[-1].name}, {frames[-1].filename}:{frames[-1].lineno}", file=sys.stderr)
        return None

    def exchange(self, reply: pb.Reply | None) -> pb.Call | None:
        if reply is not None:
            self.send(reply)
        return next(self.calls, None)

    def ask(self, callback: pb.Callback) -> pb.Returned:
        with self.asking, self.state(working=False):  # a component may call back from several threads
            call = self.exchange(pb.Reply(callback=callback))
        if call is None:
            raise Cancelled
        if call.returned.failure:
            raise RuntimeError(call.returned.failure)
        return call.returned

    @contextlib.contextmanager
    def state(self, working: bool) -> Iterator[None]:
        with self.lock:
            if self.cancelled:
                raise Cancelled
            before, self.working = self.working, working
        try:
            yield
        finally:
            with self.lock:
                self.working = before

    def cancel(self) -> None:
        """Interrupts the component at its next line of Python. The host kills one that stays in other code."""
        with self.lock:
            self.cancelled = True
            if self.working and hasattr(ctypes, "pythonapi"):
                ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(self.thread), ctypes.py_object(Cancelled))
