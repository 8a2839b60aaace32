"""What the three kinds of component share: a description, parameters, and instances."""

import functools
import inspect
import types
import typing
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from bp_plugin.v1 import plugin_pb2 as pb

T = TypeVar("T")

# Ask calls the host back, during a call.
Ask = Callable[[pb.Callback], pb.Returned]


class Handler(Protocol):
    """Translates the calls to one instance."""

    def opened(self) -> pb.Opened: ...

    def handle(self, name: str, call: pb.Call) -> pb.Reply | None:
        """Returns None for a call that gets no reply."""


@dataclass(frozen=True)
class Component:
    """An oracle, a stabilizer or a branching rule that is ready for serve."""

    description: pb.Component
    make: Callable[..., Any]
    handler: Callable[[Any, Ask], Handler]


@dataclass(frozen=True)
class Kind:
    """A plain function of this kind stands for the method, which the host gives so many arguments."""

    code: pb.Kind
    method: str
    arguments: int
    handler: Callable[[Any, Ask], Handler]
    model: str = ""

    def define(self, name: str, source: Callable[..., Any]) -> Component:
        if not isinstance(name, str) or not callable(source):
            raise TypeError(f"a component needs a name, and then a function or a class, not {name!r} and {source!r}")

        def bind(**values: object) -> object:
            return types.SimpleNamespace(**{self.method: functools.partial(source, **values)})

        is_class = inspect.isclass(source)
        arguments = list(_signature(source).parameters.values())[0 if is_class else self.arguments :]
        description = pb.Component(
            kind=self.code,
            name=name,
            summary=(source.__doc__ or "").strip().partition("\n")[0],
            parameters=[_parameter(name, a) for a in arguments if a.kind not in (a.VAR_POSITIONAL, a.VAR_KEYWORD)],
            model=self.model,
        )
        return Component(description, source if is_class else bind, self.handler)


def _signature(source: Callable[..., Any]) -> inspect.Signature:
    try:
        return inspect.signature(source, eval_str=True)
    except NameError:  # an annotation names what only a type checker imports
        return inspect.signature(source)


def _parameter(component: str, argument: inspect.Parameter) -> pb.Parameter:
    declared, notes = argument.annotation, []
    if typing.get_origin(declared) is typing.Annotated:
        declared, *notes = typing.get_args(declared)
    parameter = pb.Parameter(name=argument.name, help=next((note for note in notes if isinstance(note, str)), ""))
    match argument.default:
        case bool(flag):
            parameter.flag = flag
        case int(whole) if declared not in (float, "float"):
            parameter.whole = whole
        case int(number) | float(number):
            parameter.number = number
        case str(text):
            parameter.text = text
        case _:
            raise TypeError(f"the parameter {argument.name} of {component} needs a default: a bool, an int, a float or a str")
    return parameter


def values_of(parameters: Iterable[pb.Parameter]) -> dict[str, object]:
    return {p.name: getattr(p, p.WhichOneof("value") or "text") for p in parameters}


def capabilities_of(instance: object, by_method: Mapping[str, pb.Capability]) -> list[pb.Capability]:
    return [capability for method, capability in by_method.items() if hasattr(instance, method)]


def expect(value: object, wanted: type[T], method: str) -> T:
    if not isinstance(value, wanted):
        raise TypeError(f"{method} must return a bp_plugin.{wanted.__name__}, not {value!r:.80}")
    return value


def listed(value: Any, method: str) -> list[Any]:
    if not isinstance(value, Iterable):
        raise TypeError(f"{method} must return a list or an array, not {value!r:.80}")
    return list(value)


def done() -> pb.Reply:
    return pb.Reply(done=pb.Nothing())
