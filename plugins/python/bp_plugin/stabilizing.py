"""Stabilizers, which speed up column generation. They suit every model, and can cost time but never a proof.

All is stated as a minimisation. The Go package framework, whose types these mirror, has the details.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from bp_plugin._component import Ask, Component, Kind, capabilities_of, done, expect, listed
from bp_plugin.v1 import plugin_pb2 as pb


@dataclass
class Offer:
    """A column that may enter the master. It holds until its round ends."""

    block: int
    cost: float
    rows: dict[int, float]
    """Its entries, indexed like the duals."""
    reduced_cost: float
    """At the master's duals."""
    priced_cost: float
    """The reduced cost at the duals that were priced."""
    id: int = -1


@dataclass
class Variable:
    """A variable of the master, with its value."""

    name: str
    block: int
    cost: float
    lower: float
    upper: float
    rows: dict[int, float]
    value: float
    reduced_cost: float


@dataclass
class Pricing:
    """The outcome of pricing every block at some duals."""

    duals: list[float]
    bound: float
    """The Lagrangian bound, or -inf if some block was left without a proof."""
    estimate: float
    """What the bound would be if no better column existed."""
    subgradient: list[float]
    used: list[Offer]
    """The columns of the relaxation's solution."""
    activity: list[float]
    """What they put into each linking row."""
    found: list[Offer]
    """The columns with a negative reduced cost at the duals that were asked for, best first."""
    effort: float
    improving: int
    """How many of them would improve the master."""


class Master:
    """What a stabilizer may do within a round."""

    def __init__(self, ask: Ask) -> None:
        self._ask = ask

    def price(self, duals: Iterable[float]) -> Pricing:
        """Prices every block at any duals of the right signs. The bound counts for the node."""
        return _pricing(self._ask(pb.Callback(price=pb.Numbers(values=duals))).pricing)

    def variables(self) -> list[Variable]:
        """Lists the master's variables."""
        return [
            Variable(m.name, m.block, m.cost, m.lower, m.upper, _entries(m.rows), m.value, m.reduced_cost)
            for m in self._ask(pb.Callback(variables=pb.Nothing())).variables
        ]

    def enter(self, offer: Offer) -> None:
        """Makes a column of this round enter the master, whether or not it improves it alone."""
        self._ask(pb.Callback(enter=offer.id))


@dataclass
class Round:
    """One iteration of column generation, after its master solve."""

    duals: list[float]
    """The master's own: those of the model's rows, of decisions and cuts, of the limit on columns, and of the blocks."""
    rows: list[tuple[float, float]] = field(default_factory=list)
    """The bounds of each dual's row. A dual may be positive only with a lower bound, and negative only with an upper one."""
    center: list[float] = field(default_factory=list)
    """The duals of the best bound so far. It is empty at first."""
    mispricings: int = 0
    """How many pricings of this round found no improving column."""
    value: float = math.inf
    """The optimum of the restricted master."""
    model: int = 0
    """The number of the model's rows."""
    linking: int = 0
    """The number of duals before that of the limit on columns."""
    tolerance: float = 0.0
    degenerate: bool = False
    """The value is no lower than in the round before."""
    settled: bool = False
    """The first center was near the optimum."""
    master: Master | None = None
    """None only in a test."""


@dataclass
class Opening:
    """A node before its first master solve."""

    rows: list[tuple[float, float]]
    linking: int
    duals: list[float]
    """The parent's best; empty at the root."""
    scale: float
    """The cost of a typical column."""
    abandoned: bool
    """The parent's master was not solved."""
    price: Callable[[Iterable[float]], Pricing | None]
    """Returns None once the node needs no more pricing."""
    target: Callable[[], float]
    """Returns the bound that would close the node, or inf."""


@dataclass
class Start:
    """Columns that, with their weights, come close to solving the relaxation. The heaviest enter the master."""

    columns: Sequence[Offer] = ()
    weights: Sequence[float] = ()
    settled: bool = False
    """The best duals are near the optimum."""
    patience: float = math.inf
    """Limits the effort of the LP engine to that multiple of the opening's own."""


def stabilizer(name: str, source: Callable[..., Any]) -> Component:
    """Offers a function duals(round, duals), or a class with some of these methods:

    duals(round, duals)     the duals to price in place of the given ones. After a mispricing it is called again.
    priced(round, pricing)  hears the outcome, if there is a method duals.
    select(round, offers)   the indices of the offers that enter the master.
    box(round, stalled)     a (lower, upper) for each linking dual, or None; round is the one before.
    wanted(rows)            whether a model with so many rows gets the box.
    start(opening)          a Start.
    reset()                 column generation starts on a new master.
    """
    return Kind(pb.KIND_STABILIZER, "duals", 2, _Handler).define(name, source)


_CAPABILITIES = {
    "duals": pb.CAPABILITY_DUALS,
    "select": pb.CAPABILITY_SELECT,
    "box": pb.CAPABILITY_BOX,
    "start": pb.CAPABILITY_START,
}


class _Handler:
    def __init__(self, instance: Any, ask: Ask) -> None:
        if not capabilities_of(instance, _CAPABILITIES):
            raise TypeError(f"the stabilizer {type(instance).__name__} has none of the methods {', '.join(_CAPABILITIES)}")
        self.stabilizer, self.ask = instance, ask

    def opened(self) -> pb.Opened:
        return pb.Opened(capabilities=capabilities_of(self.stabilizer, _CAPABILITIES))

    def handle(self, name: str, call: pb.Call) -> pb.Reply:
        s = self.stabilizer
        match name:
            case "new_master" if hasattr(s, "reset"):
                s.reset()
            case "priced" if hasattr(s, "priced"):
                s.priced(self.round(call.priced.round), _pricing(call.priced.pricing))
            case "duals":
                duals = s.duals(self.round(call.duals.round), list(call.duals.duals))
                return pb.Reply(duals=pb.Numbers(values=listed(duals, name)))
            case "select":
                chosen = s.select(self.round(call.select.round), [_offer(m) for m in call.select.offers])
                return pb.Reply(chosen=pb.Indices(values=listed(chosen, name)))
            case "wanted":
                return pb.Reply(yes=not hasattr(s, "wanted") or bool(s.wanted(call.wanted)))
            case "box":
                box = s.box(self.round(call.box.round), call.box.stalled)
                ranges = [] if box is None else listed(box, name)
                return pb.Reply(box=pb.Ranges(lower=[lower for lower, _ in ranges], upper=[upper for _, upper in ranges]))
            case "start":
                return pb.Reply(started=self.start(call.start))
        return done()

    def round(self, m: pb.Round) -> Round:
        return Round(
            list(m.duals),
            _ranges(m.rows),
            list(m.center),
            m.mispricings,
            m.value,
            m.model,
            m.linking,
            m.tolerance,
            m.degenerate,
            m.settled,
            Master(self.ask),
        )

    def start(self, m: pb.Opening) -> pb.Started:
        def price(duals: Iterable[float]) -> Pricing | None:
            returned = self.ask(pb.Callback(price=pb.Numbers(values=duals)))
            return _pricing(returned.pricing) if returned.HasField("pricing") else None

        def target() -> float:
            return self.ask(pb.Callback(target=pb.Nothing())).target

        opening = Opening(_ranges(m.rows), m.linking, list(m.duals), m.scale, m.abandoned, price, target)
        start = expect(self.stabilizer.start(opening), Start, "start")
        columns = [offer.id for offer in start.columns]
        return pb.Started(columns=columns, weights=start.weights, settled=bool(start.settled), patience=start.patience)


def _ranges(m: pb.Ranges) -> list[tuple[float, float]]:
    return list(zip(m.lower, m.upper, strict=True))


def _entries(m: pb.Vector) -> dict[int, float]:
    return dict(zip(m.index, m.value, strict=True)) if m.value else dict.fromkeys(m.index, 1.0)


def _offer(m: pb.Offer) -> Offer:
    return Offer(m.block, m.cost, _entries(m.rows), m.reduced_cost, m.priced_cost, m.id)


def _pricing(m: pb.Pricing) -> Pricing:
    used, found = [_offer(offer) for offer in m.used], [_offer(offer) for offer in m.found]
    return Pricing(list(m.duals), m.bound, m.estimate, list(m.subgradient), used, list(m.activity), found, m.effort, m.improving)
