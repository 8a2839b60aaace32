"""The pricing problem of sectorization, and what an oracle says about it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Tree:
    """The shortest-path tree of a centre, with what its nodes use. It is one object in all of the centre's problems.

    The nodes are numbered in depth-first order. Node 0 is the centre, and the subtree of k is range(k, end[k]).
    """

    parent: Sequence[int]
    """The parent of each node; -1 for the centre."""
    end: Sequence[int]
    vertex: Sequence[int]
    """The vertex of the instance at each node."""
    distance: Sequence[float]
    """From the centre to each node. It never falls from parent to child."""
    demand: Sequence[Sequence[int]]
    """demand[r][k] is what node k uses of resource r. None is negative. There may be no resource at all."""
    capacity: Sequence[int]

    @staticmethod
    def of(parent: Sequence[int], demand: Sequence[Sequence[int]] = (), capacity: Sequence[int] = ()) -> Tree:
        """Makes a tree for a test. Its arcs have length 1."""
        end, distance = [k + 1 for k in range(len(parent))], [0.0] * len(parent)
        for k in range(1, len(parent)):
            if not 0 <= parent[k] < k or end[parent[k]] != k:
                raise ValueError(f"the nodes are not in depth-first order at node {k}")
            distance[k], above = distance[parent[k]] + 1, parent[k]
            while above >= 0:
                end[above], above = k + 1, parent[above]
        return Tree(parent, end, range(len(parent)), distance, demand, capacity)

    def __len__(self) -> int:
        return len(self.parent)

    @cached_property
    def _arrays(self) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64], NDArray[np.int64], NDArray[np.float64]]:
        import numpy as np  # here, as it doubles the time that a plugin takes to start

        arrays = (
            np.array(self.parent, np.int64),
            np.array(self.end, np.int64),
            np.array(self.demand, np.int64).reshape(len(self.capacity), len(self)),
            np.array(self.capacity, np.int64),
            np.array(self.distance, np.float64),
        )
        for array in arrays:
            array.flags.writeable = False
        return arrays


class Triple(NamedTuple):
    """A penalty, above 0, that a sector pays once if it holds two or more of some nodes."""

    nodes: Sequence[int]
    penalty: float


class Arrays(NamedTuple):
    """A problem as NumPy arrays, by node. Those of the tree are read-only."""

    parent: NDArray[np.int64]
    end: NDArray[np.int64]
    demand: NDArray[np.int64]
    """A row for each resource."""
    capacity: NDArray[np.int64]
    distance: NDArray[np.float64]
    profit: NDArray[np.float64]
    penalty: NDArray[np.float64]
    """All 0 if there are no penalties."""
    forced: NDArray[np.bool_]
    forbidden: NDArray[np.bool_]


@dataclass
class Problem:
    """Choose nodes of a tree to maximise the sum of their profits, less the largest of their penalties.

    A sector holds the centre and the parent of each of its nodes, and stays within every capacity.
    """

    tree: Tree
    profit: Sequence[float]
    """A value for each node, of any sign."""
    penalty: Sequence[float] = ()
    """A value for each node, of any sign, that never falls with the distance. It is empty if there are no penalties."""
    forced: frozenset[int] = frozenset()
    """Nodes that must be chosen. With the forbidden ones they may leave no sector at all."""
    forbidden: frozenset[int] = frozenset()
    triples: Sequence[Triple] = ()
    """Empty, unless the oracle was offered with triples=True."""
    cutoff: float = -math.inf
    """The profit that a sector must exceed to be of use."""
    hasty: bool = False
    """Allows a quick answer, with a loose bound or none."""
    minimum: Sequence[int] = ()
    """The least load of each resource. It is empty if there is none, and unless the oracle supports "minimum"."""

    def value(self, nodes: Iterable[int]) -> float:
        """Returns the profit of a sector, or raises a ValueError that says why it is none."""
        tree, chosen = self.tree, {int(k) for k in nodes}
        if stray := [k for k in chosen if not 0 <= k < len(tree)]:
            raise ValueError(f"it holds node {stray[0]}, but the tree has {len(tree)} nodes")
        if missing := ({0} | self.forced | {tree.parent[k] for k in chosen if k > 0}) - chosen:
            raise ValueError(f"it lacks node {min(missing)}, which is the centre, is forced, or is the parent of a chosen node")
        if barred := chosen & self.forbidden:
            raise ValueError(f"it holds the forbidden node {min(barred)}")
        for r, capacity in enumerate(tree.capacity):
            if sum(tree.demand[r][k] for k in chosen) > capacity:
                raise ValueError(f"it exceeds capacity {r}")
        for r, minimum in enumerate(self.minimum):
            if sum(tree.demand[r][k] for k in chosen) < minimum:
                raise ValueError(f"it falls short of minimum {r}")
        profit = sum(self.profit[k] for k in sorted(chosen))
        if self.penalty:
            profit -= max(self.penalty[k] for k in chosen)
        return profit - sum(triple.penalty for triple in self.triples if len(chosen.intersection(triple.nodes)) > 1)

    def arrays(self) -> Arrays:
        """Returns the problem as NumPy arrays."""
        import numpy as np

        size = len(self.tree)
        forced, forbidden = np.zeros(size, np.bool_), np.zeros(size, np.bool_)
        forced[list(self.forced)] = forbidden[list(self.forbidden)] = True
        penalty = np.array(self.penalty, np.float64) if self.penalty else np.zeros(size)
        return Arrays(*self.tree._arrays, np.array(self.profit, np.float64), penalty, forced, forbidden)


@dataclass
class Answer:
    """What an oracle found, and what it proved. Answer() says "I found nothing"."""

    sectors: Sequence[Iterable[int]] = ()
    """Those found with a profit above the cutoff, best first, each as its nodes in any order."""
    bound: float | None = None
    """A proof that no sector's profit is above it. An exact oracle gives the greater of the best profit and the cutoff."""
    work: int = 0
    """The oracle's own steps, such as nodes or labels."""


@dataclass
class Fixing:
    """What an oracle has proved of the sectors with a profit above the cutoff. It may leave out any of what is true."""

    no_sector: bool = False
    never: Iterable[int] = ()
    """Nodes that none of them holds."""
    work: int = 0
