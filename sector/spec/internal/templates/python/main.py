"""An exact pricing oracle for bp: a depth-first branch and bound over the nodes of a centre's tree."""

import math
from operator import add, le
from typing import Annotated

from bp_plugin import Answer, Problem, oracle, serve


def price(p: Problem, sectors: Annotated[int, "the most sectors to return for one centre"] = 3) -> Answer:
    """depth-first branch and bound"""
    if sectors < 1:
        raise ValueError(f"sectors is {sectors}; it must be at least 1")
    search = Search(p)
    # A sector pays the largest of its nodes' penalties. So try each as the largest, without the nodes that have a larger one.
    for penalty in sorted(set(p.penalty)) or [0.0]:
        search.run(penalty)
    # The search was complete, which proves that no profit is above its best, or above the cutoff if it found nothing.
    return Answer(sectors=search.found[::-1][:sectors], bound=search.best, work=search.steps)


class Search:
    def __init__(self, p: Problem) -> None:
        self.p, self.end, self.capacity = p, p.tree.end, p.tree.capacity
        nodes = range(len(p.tree))
        self.demand = [[by_node[k] for by_node in p.tree.demand] for k in nodes]
        self.needed = [k == 0 or any(k <= forced < self.end[k] for forced in p.forced) for k in nodes]
        # The bound merges the resources: a node weighs the sum of its shares of the capacities.
        self.weight = [sum(d / max(c, 1) for d, c in zip(self.demand[k], self.capacity, strict=True)) for k in nodes]
        self.best, self.steps = p.cutoff, 0
        self.found: list[list[int]] = []  # each better than the last

    def run(self, penalty: float) -> None:
        p, size = self.p, len(self.end)
        self.allowed = [k not in p.forbidden and (not p.penalty or p.penalty[k] <= penalty) for k in range(size)]
        self.toll = self.critical_ratio()
        # gain[k] is the most that the nodes from k on can earn if they ignore the capacities, but pay a toll on their weight.
        self.gain = gain = [0.0] * (size + 1)
        for k in reversed(range(size)):
            take = p.profit[k] - self.toll * self.weight[k] + gain[k + 1] if self.allowed[k] else -math.inf
            gain[k] = take if self.needed[k] else max(take, gain[self.end[k]])
        self.extend(0, [], -penalty, [0] * len(self.capacity), len(self.capacity))

    def critical_ratio(self) -> float:
        """The profit per weight at which a greedy filling runs out of room. Any toll is valid, and this one is good."""
        room = float(len(self.capacity))
        items = zip(self.p.profit, self.weight, self.allowed, strict=True)
        for ratio, weight in sorted(((v / w, w) for v, w, allowed in items if allowed and v > 0 and w > 0), reverse=True):
            if (room := room - weight) < 0:
                return ratio
        return 0.0

    def extend(self, k: int, chosen: list[int], profit: float, load: list[int], room: float) -> None:
        """Decides the nodes from k on. Taking a node leads to the next one, and leaving it skips its subtree."""
        while k < len(self.end):
            self.steps += 1
            if profit + self.toll * room + self.gain[k] <= self.best:
                return
            heavier = list(map(add, load, self.demand[k]))
            if self.allowed[k] and all(map(le, heavier, self.capacity)):
                self.extend(k + 1, [*chosen, k], profit + self.p.profit[k], heavier, room - self.weight[k])
            if self.needed[k]:
                return
            k = self.end[k]
        if profit > self.best:
            self.best = profit
            self.found.append(chosen)


if __name__ == "__main__":
    serve(oracle("PLUGIN_NAME", price))
