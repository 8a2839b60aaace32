"""Branching rules, which split a node whose relaxation is fractional. They suit every model."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from bp_plugin._component import Ask, Component, Kind, capabilities_of, done, expect
from bp_plugin.v1 import plugin_pb2 as pb


class Quantity(NamedTuple):
    """Something that is a whole number in every solution.

    In sectorization, the family "x" is whether centre j serves vertex i, and "block" whether j is a centre.
    """

    family: str
    i: int
    j: int


class Split(NamedTuple):
    """Makes two children: quantity <= below, and quantity >= below + 1."""

    quantity: Quantity
    below: int


class Candidate(NamedTuple):
    """A quantity, with its fractional value in the node's relaxation."""

    quantity: Quantity
    value: float

    @property
    def fractionality(self) -> float:
        """The distance from the value to the nearest whole number."""
        return abs(self.value - round(self.value))

    def split(self) -> Split:
        """Rounds the candidate down in one child, and up in the other."""
        return Split(self.quantity, math.floor(self.value))


class Decision(NamedTuple):
    """The quantity is at most the bound, or else at least."""

    quantity: Quantity
    at_most: bool
    bound: int


class Gains(NamedTuple):
    """By how much the bound worsens in each child, up to the node's room."""

    down: float
    up: float


@dataclass
class Node:
    """A node of the search tree."""

    candidates: Sequence[Candidate]
    """There is at least one."""
    depth: int = 0
    decisions: Sequence[Decision] = ()
    """From the root to the node."""
    room: float = math.inf
    """By how much the node's bound must worsen to close it."""
    probe: Callable[[Iterable[Split], int], list[Gains]] | None = None
    """probe(splits, pivots) solves the children's masters, without pricing. It is None if the node's own was not solved."""


def branching_rule(name: str, source: Callable[..., Any]) -> Component:
    """Offers a function branch(node) -> Split, or a class with that method.

    A class may add learn(decision, distance, gain): a decision moved its quantity by distance, and worsened the bound by gain.
    """
    return Kind(pb.KIND_BRANCHING_RULE, "branch", 1, _Handler).define(name, source)


class _Handler:
    def __init__(self, instance: Any, ask: Ask) -> None:
        if not hasattr(instance, "branch"):
            raise TypeError(f"the branching rule {type(instance).__name__} has no method branch")
        self.rule, self.ask = instance, ask

    def opened(self) -> pb.Opened:
        return pb.Opened(capabilities=capabilities_of(self.rule, {"learn": pb.CAPABILITY_LEARN}))

    def handle(self, name: str, call: pb.Call) -> pb.Reply:
        if name == "learn":
            self.rule.learn(_decision(call.learn.decision), call.learn.distance, call.learn.gain)
            return done()
        m = call.branch
        candidates = [Candidate(_quantity(c.quantity), c.value) for c in m.candidates]
        node = Node(candidates, m.depth, [_decision(d) for d in m.decisions], m.room, self.probe if m.can_probe else None)
        return pb.Reply(split=_message(expect(self.rule.branch(node), Split, "branch")))

    def probe(self, splits: Iterable[Split], pivots: int) -> list[Gains]:
        returned = self.ask(pb.Callback(probe=pb.Probe(splits=map(_message, splits), pivots=pivots)))
        return [Gains(gains.down, gains.up) for gains in returned.gains]


def _quantity(m: pb.Quantity) -> Quantity:
    return Quantity(m.family, m.i, m.j)


def _decision(m: pb.Decision) -> Decision:
    return Decision(_quantity(m.quantity), m.at_most, m.bound)


def _message(split: Split) -> pb.Split:
    family, i, j = split.quantity
    return pb.Split(quantity=pb.Quantity(family=family, i=i, j=j), below=split.below)
