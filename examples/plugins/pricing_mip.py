#!/usr/bin/env python3
"""An exact oracle that gives the pricing problem to a MIP solver. Start from here to try another formulation or solver.

pip install ./plugins/python highspy
bp examples/instances/village.json --plugin examples/plugins/pricing_mip.py --oracle highspy --audit
"""

import math
from itertools import pairwise

import highspy
import numpy as np

from bp_plugin import Answer, Problem, oracle, serve

# A solver's tolerances are absolute, so the profits are scaled to add up to SCALE. The bound gets a share of that as a margin.
SCALE = 1e6
MARGIN = 1e-10


class Model:
    """Column k says whether the sector holds node k. The objective is in units of the profits' magnitude / SCALE."""

    def __init__(self, p: Problem, highs: highspy.Highs) -> None:
        self.highs, tree = highs, p.tree
        self.magnitude = sum(map(abs, p.profit)) + max(map(abs, p.penalty), default=0) + sum(t.penalty for t in p.triples)
        self.unit = self.magnitude / SCALE or 1.0
        highs.clearModel()
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        for k, profit in enumerate(p.profit):
            self.add_binary(profit, lower=k == 0 or k in p.forced)
        for k in range(1, len(tree)):
            self.at_most(0, {k: 1, tree.parent[k]: -1})
        for k in p.forbidden:
            self.at_most(0, {k: 1})
        for demand, capacity in zip(tree.demand, tree.capacity, strict=True):
            # Rounding down keeps every sector, and keeps the solver's tolerances from deciding what fits.
            step = capacity // 10_000 + 1
            self.at_most(capacity // step, {k: min(d, capacity + step) // step for k, d in enumerate(demand)})
        if p.penalty:
            self.add_penalties(p)
        for triple in p.triples:
            paid = self.add_binary(-triple.penalty)
            self.at_most(1, {**dict.fromkeys(triple.nodes, 1), paid: -2})

    def add_penalties(self, p: Problem) -> None:
        """A binary for each level of penalty pays the step up to it, and needs the level below."""
        levels = sorted(set(p.penalty))
        reaches = {levels[0]: self.add_binary(-levels[0], lower=1)}
        for below, level in pairwise(levels):
            reaches[level] = self.add_binary(below - level)
            self.at_most(0, {reaches[level]: 1, reaches[below]: -1})
        for k, penalty in enumerate(p.penalty):
            self.at_most(0, {k: 1, reaches[penalty]: -1})

    def add_binary(self, profit: float, lower: int = 0) -> int:
        return int(self.highs.addVariable(lower, 1, profit / self.unit, highspy.HighsVarType.kInteger).index)

    def at_most(self, limit: int, row: dict[int, int]) -> None:
        self.highs.addRow(-math.inf, limit, len(row), np.array(list(row), np.int32), np.array(list(row.values()), np.float64))


class PricingMIP:
    """the pricing problem as a MIP, solved by highspy"""

    def __init__(self) -> None:
        self.highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self.highs.silent()
        self.highs.setOptionValue("mip_rel_gap", 0.0)  # the default, 1e-4, would leave the bound loose
        self.highs.setOptionValue("mip_feasibility_tolerance", 1e-9)
        self.highs.setOptionValue("threads", 1)  # bp starts a process for each of its own
        for heuristic in ("feasibility_jump", "rins", "rens", "root_reduced_cost"):  # they take longer than so small a search
            self.highs.setOptionValue(f"mip_heuristic_run_{heuristic}", False)

    def price(self, p: Problem) -> Answer:
        model = Model(p, self.highs)
        while True:
            self.highs.run()
            status = self.highs.getModelStatus()
            if status == highspy.HighsModelStatus.kInfeasible:
                return Answer(bound=-math.inf)
            if status != highspy.HighsModelStatus.kOptimal:
                raise RuntimeError(f"HiGHS ended with {status}")
            nodes = [k for k, value in enumerate(self.highs.getSolution().col_value[: len(p.tree)]) if value > 0.5]
            try:
                profit = p.value(nodes)
            except ValueError:  # it fits only the rounded capacities, and so does all that holds it
                model.at_most(len(nodes) - 1, dict.fromkeys(nodes, 1))
                continue
            bound = self.highs.getInfo().mip_dual_bound * model.unit + MARGIN * model.magnitude
            return Answer([nodes] if profit > p.cutoff else [], bound)


if __name__ == "__main__":
    serve(oracle("highspy", PricingMIP, triples=True))
