#!/usr/bin/env python3
"""A heuristic oracle on NumPy arrays. It proves nothing, so an exact stage follows, for the rounds in which it finds no sector.

pip install ./plugins/python
bp examples/instances/village.json --plugin examples/plugins/best_path.py --oracle best-path,auto
"""

from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from bp_plugin import Answer, Problem, oracle, serve


def path_sums(values: NDArray[Any], end: NDArray[np.int64]) -> NDArray[Any]:
    """Sums the values from the centre to each node. In depth-first order, that of k counts from k until end[k]."""
    steps = np.append(values, 0)
    np.subtract.at(steps, end, values)
    return np.cumsum(steps[:-1])


def price(p: Problem, thrift: Annotated[float, "0 takes the path of most profit, and 1 of most profit per load"] = 1.0) -> Answer:
    """grow a sector by whole paths, the most profitable for their load first"""
    a = p.arrays()
    nodes = np.arange(len(p.tree))
    barred = path_sums(a.forbidden.astype(np.int64), a.end) > 0
    held = nodes == 0
    for k in p.forced:
        held |= (nodes <= k) & (k < a.end)
    if (held & barred).any() or ((a.demand * held).sum(axis=1) > a.capacity).any():
        return Answer()

    best, answer = p.cutoff, Answer()
    while True:
        sector = nodes[held].tolist()
        if (profit := p.value(sector)) > best:  # value knows the triples, which the growth ignores
            best, answer.sectors = profit, [sector]
        # What it takes, and earns, to extend the sector as far as each node.
        fits, load = ~held & ~barred, np.full(len(nodes), 1e-9)
        for demand, capacity in zip(a.demand, a.capacity, strict=True):
            more = path_sums(demand * ~held, a.end)
            fits &= more <= capacity - demand[held].sum()
            load += more / max(capacity, 1)
        gain = path_sums(a.profit * ~held, a.end)
        net = gain - np.maximum(a.penalty - a.penalty[held].max(), 0)
        answer.work += len(nodes)
        # A path that does not pay for its radius may still open the way for others.
        if not (useful := fits & (gain > 0)).any():
            return answer
        k = int(np.argmax(np.where(useful, net / load**thrift, -np.inf)))
        held |= (nodes <= k) & (k < a.end)


if __name__ == "__main__":
    serve(oracle("best-path", price, triples=True))
