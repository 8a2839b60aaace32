#!/usr/bin/env python3
"""A plugin that takes every call of the protocol, and checks what it is given."""

import contextlib
import math
from dataclasses import dataclass
from typing import Annotated

from bp_plugin import Answer, Fixing, Start, branching_rule, oracle, serve, stabilizer

calls = set()


def sectors(p, k=1, chosen=(0,)):
    if k < len(p.tree):
        yield from sectors(p, k + 1, (*chosen, k)) if k not in p.forbidden else ()
        yield from sectors(p, p.tree.end[k], chosen)
    else:
        with contextlib.suppress(ValueError):
            yield p.value(chosen), chosen


def useful(p):
    return [nodes for _, nodes in sorted((s for s in sectors(p) if s[0] > p.cutoff), reverse=True)]


def best(p):
    found = useful(p)[:1]
    return Answer(found, p.value(found[0]) if found else p.cutoff)


@dataclass
class Listing:
    """every sector

    The summary is the first line alone.
    """

    flag: Annotated[bool, "a switch"] = True
    count: int = 2
    share: float = 1
    word: str = "é"

    def price(self, p):
        assert (self.flag, self.count, self.share, self.word) == (True, 2, 1.0, "é")
        assert p.arrays().demand.shape == (len(p.tree.capacity), len(p.tree))
        return best(p)

    def supports(self, requirement):
        return requirement == "minimum"

    def fix(self, p):
        calls.add("fix")
        found = useful(p)
        return Fixing(not found, set(range(len(p.tree))).difference(*found))

    def enumerate(self, p, limit):
        calls.add("enumerate")
        found = useful(p)
        return Answer(found) if len(found) <= limit else None

    def close(self):
        calls.add("close")


class Batching:
    def price_batch(self, problems):
        calls.add("price_batch")
        return [best(p) for p in problems]


class Busy:
    def reset(self):
        calls.add("reset")

    def start(self, opening):
        calls.add("start")
        assert not math.isnan(opening.target())
        pricing = opening.price([0.0] * len(opening.rows))
        return Start(pricing.used, [1.0] * len(pricing.used)) if pricing else Start()

    def box(self, round, stalled):
        calls.add("box")
        return None if stalled or not round.center else [(dual - 1, dual + 1) for dual in round.center[: round.linking]]

    def duals(self, round, duals):
        calls.add("duals")
        assert len(round.rows) == len(duals)
        return duals

    def priced(self, round, pricing):
        calls.add("priced")
        assert pricing.bound <= pricing.estimate + 1e-6 * (1 + abs(pricing.estimate))

    def select(self, round, offers):
        calls.add("select")
        for column in [*offers, *round.master.variables()]:
            reward = sum(round.duals[row] * entry for row, entry in column.rows.items())
            assert math.isclose(column.cost - reward, column.reduced_cost, abs_tol=1e-6 * (1 + abs(column.cost))), column
        for offer in round.master.price(round.duals).found:
            round.master.enter(offer)
        return range(0, len(offers), 2)


class Probing:
    def branch(self, node):
        calls.add("branch")
        splits = [candidate.split() for candidate in node.candidates]
        if node.probe is None:
            return splits[0]
        calls.add("probe")
        return max(zip(map(min, node.probe(splits, 10)), splits, strict=True))[1]

    def learn(self, decision, distance, gain):
        calls.add("learn")
        assert 0 < distance < 1, (decision, distance, gain)


class Report:
    def __init__(self):
        raise RuntimeError(" ".join(sorted(calls)))


serve(
    oracle("listing", Listing, triples=True),
    oracle("batching", Batching),
    oracle("idle", lambda _: Answer()),
    stabilizer("busy", Busy),
    branching_rule("probing", Probing),
    branching_rule("report", Report),
)
