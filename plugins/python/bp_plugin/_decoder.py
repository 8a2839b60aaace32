"""Reads the problems of the model sector/1, each of which says only what has changed."""

from bp_plugin.sector import Problem, Tree, Triple
from bp_plugin.v1 import sector_pb2 as pb


class Decoder:
    def __init__(self) -> None:
        self.resources: list[tuple[list[list[int]], tuple[int, ...]]] = []
        # For each tree, a problem with what holds until it is changed.
        self.standing: list[Problem] = []
        self.duals: list[float] = []

    def decode(self, part: bytes) -> list[Problem]:
        message = pb.Problems.FromString(part)
        self.learn(message)
        changes = {change.problem: change for change in message.changes}
        problems = []
        for i, (number, cutoff, hasty) in enumerate(zip(message.tree, message.cutoff, message.hasty, strict=True)):
            p, change = self.standing[number], changes.get(i)
            if change is not None:
                _apply(change, p)
            profit = self.profits(p.tree, message.distance_cost, change)
            problems.append(Problem(p.tree, profit, p.penalty, p.forced, p.forbidden, p.triples, cutoff, hasty, p.minimum))
        return problems

    def learn(self, message: pb.Problems) -> None:
        for given in message.resources:
            self.resources.append(([list(r.demand) for r in given.resources], tuple(r.capacity for r in given.resources)))
        for t in message.trees:
            vertex, (demands, capacity) = tuple(t.vertex), self.resources[t.resources]
            demand = tuple(tuple(map(by_vertex.__getitem__, vertex)) for by_vertex in demands)
            self.standing.append(Problem(Tree(tuple(t.parent), tuple(t.end), vertex, tuple(t.distance), demand, capacity), ()))
        if message.duals:
            self.duals = list(message.duals)

    def profits(self, tree: Tree, distance_cost: float, change: pb.Change | None) -> list[float]:
        if change is not None and len(change.profit) > len(change.profit_nodes):
            return list(change.profit)
        duals = self.duals
        profit = [duals[v] - distance_cost * distance for v, distance in zip(tree.vertex, tree.distance, strict=True)]
        if change is not None:
            for k, value in zip(change.profit_nodes, change.profit, strict=True):
                profit[k] = value
        return profit


def _apply(change: pb.Change, p: Problem) -> None:
    if change.HasField("penalty"):
        p.penalty = tuple(change.penalty.values)
    if change.HasField("forced"):
        p.forced = frozenset(change.forced.nodes)
    if change.HasField("forbidden"):
        p.forbidden = frozenset(change.forbidden.nodes)
    if change.HasField("minimum"):
        p.minimum = tuple(change.minimum.values)
    if change.HasField("triples"):
        nodes = list(change.triples.nodes)
        p.triples = tuple(
            Triple(tuple(k for k in nodes[3 * i : 3 * i + 3] if k >= 0), penalty)
            for i, penalty in enumerate(change.triples.penalties)
        )
