"""Serves an oracle of sectorization."""

import bisect
import math
import operator
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from bp_plugin._component import Component, Kind, capabilities_of, expect, listed
from bp_plugin._decoder import Decoder
from bp_plugin.sector import Answer, Fixing, Problem, Tree
from bp_plugin.v1 import plugin_pb2 as pb
from bp_plugin.v1 import sector_pb2


def oracle(name: str, source: Callable[..., Any], *, triples: bool = False) -> Component:
    """Offers a function price(problem) -> Answer, or a class with that method.

    In place of price, a class may have price_batch(problems) -> list[Answer], which gets a whole round. It may add
    fix(problem) -> Fixing, and enumerate(problem, limit) -> Answer, with every sector above the cutoff, or None if there
    are more than limit. triples says that the oracle takes account of Problem.triples, which lets the search use its cuts.
    A class that takes account of Problem.minimum says so by a method supports(requirement) that is true for "minimum".
    """
    return Kind(pb.KIND_ORACLE, "price", 1, lambda instance, _: _Handler(instance, triples), "sector/1").define(name, source)


class _Handler:
    def __init__(self, instance: Any, triples: bool) -> None:
        if not hasattr(instance, "price") and not hasattr(instance, "price_batch"):
            raise TypeError(f"the oracle {type(instance).__name__} has no method price")
        self.oracle = instance
        self.requirements = ["triples"] if triples else []
        if hasattr(instance, "supports") and instance.supports("minimum"):
            self.requirements.append("minimum")
        self.decoder = Decoder()
        self.parts: list[bytes] = []

    def opened(self) -> pb.Opened:
        capabilities = capabilities_of(self.oracle, {"fix": pb.CAPABILITY_FIX, "enumerate": pb.CAPABILITY_ENUMERATE})
        return pb.Opened(capabilities=capabilities, requirements=self.requirements)

    def handle(self, name: str, call: pb.Call) -> pb.Reply | None:
        batch: pb.Batch = getattr(call, name)
        self.parts += batch.parts
        if name == "more":
            return None
        parts, self.parts = self.parts, []
        problems = (problem for part in parts for problem in self.decoder.decode(part))
        if name == "fix":
            return pb.Reply(fixings=pb.Fixings(fixings=[self.fix(problem) for problem in problems]))
        if name == "enumerate":
            problem = next(problems)
            answer = self.oracle.enumerate(problem, batch.limit)
            return _reply([(problem, _checked(problem, Answer() if answer is None else answer, name))], answer is not None)
        return _reply(self.price_together(list(problems)) if hasattr(self.oracle, "price_batch") else self.price(problems, batch))

    def price(self, problems: Iterable[Problem], batch: pb.Batch) -> Iterator[tuple[Problem, Answer]]:
        enough, required = batch.enough, set(batch.required)
        best: list[float] = []  # the greatest profits so far, ascending
        for i, problem in enumerate(problems):
            if enough and len(best) == enough and i not in required:
                problem.cutoff = max(problem.cutoff, best[0])
            answer = _checked(problem, self.oracle.price(problem), "price")
            if enough and answer.sectors:
                bisect.insort(best, _profit(problem, answer.sectors[0]))
                del best[:-enough]
            yield problem, answer

    def price_together(self, problems: list[Problem]) -> list[tuple[Problem, Answer]]:
        answers = listed(self.oracle.price_batch(problems), "price_batch")
        if len(answers) != len(problems):
            raise ValueError(f"price_batch gave {len(answers)} answers to {len(problems)} problems")
        return [(p, _checked(p, answer, "price_batch")) for p, answer in zip(problems, answers, strict=True)]

    def fix(self, problem: Problem) -> pb.Fixing:
        fixing = expect(self.oracle.fix(problem), Fixing, "fix")
        zero = [problem.tree.vertex[k] for k in _nodes(problem.tree, fixing.never, "fixing")]
        return pb.Fixing(no_column=bool(fixing.no_sector), zero=zero, work=int(fixing.work))


def _checked(problem: Problem, given: object, method: str) -> Answer:
    """Returns the answer in plain lists."""
    answer = expect(given, Answer, method)
    return Answer([_nodes(problem.tree, nodes, "sector") for nodes in answer.sectors], answer.bound, answer.work)


def _nodes(tree: Tree, given: Iterable[int], noun: str) -> list[int]:
    try:
        nodes = [operator.index(k) for k in given]
    except TypeError:
        raise TypeError(f"invalid {noun} {given!r:.80}: it must be a list of nodes, which are whole numbers") from None
    if nodes and not 0 <= min(nodes) <= max(nodes) < len(tree):  # Python would count a negative one from the end
        raise ValueError(f"invalid {noun} {nodes}: the tree of centre {tree.vertex[0]} has the nodes 0 to {len(tree) - 1}")
    return nodes


def _profit(problem: Problem, nodes: Iterable[int]) -> float:
    try:
        return problem.value(nodes)
    except ValueError as cause:
        raise ValueError(f"invalid sector {nodes} in the tree of centre {problem.tree.vertex[0]}: {cause}") from None


def _reply(answered: Iterable[tuple[Problem, Answer]], complete: bool = False) -> pb.Reply:
    bounds, work, counts, columns = [], [], [], sector_pb2.Sectors()
    for problem, answer in answered:
        vertex = problem.tree.vertex
        for nodes in answer.sectors:
            columns.sectors.add(center=vertex[0], vertices=sorted([vertex[k] for k in nodes]))
        bounds.append(math.inf if answer.bound is None else float(answer.bound))
        work.append(int(answer.work))
        counts.append(len(answer.sectors))
    return pb.Reply(
        answers=pb.Answers(bounds=bounds, work=work, counts=counts, columns=columns.SerializeToString(), complete=complete)
    )
