import contextlib
import itertools
import math
import random
import unittest

from bp_plugin import Problem, Tree

from main import price

#     0
#   1   4   6
#  2 3  5
TREE = Tree.of(parent=[-1, 0, 1, 1, 0, 4, 0], demand=[[1, 2, 3, 1, 2, 2, 4]], capacity=[8])


def brute_force(problem):
    best = -math.inf
    for chosen in itertools.product([False, True], repeat=len(problem.tree)):
        with contextlib.suppress(ValueError):  # it is no sector
            best = max(best, problem.value(k for k, held in enumerate(chosen) if held))
    return best


class TestPrice(unittest.TestCase):
    def test_takes_a_loss_to_reach_a_profit(self):
        answer = price(Problem(TREE, profit=[1, -2, 9, -1, 1, -5, 2]))
        self.assertEqual(sorted(answer.sectors[0]), [0, 1, 2, 4])
        self.assertEqual(answer.bound, 9)

    def test_agrees_with_brute_force(self):
        rng = random.Random(1)
        for _ in range(200):
            problem = Problem(
                TREE,
                profit=[rng.randint(-5, 9) for _ in TREE.parent],
                penalty=rng.choice([(), TREE.distance]),
                forced=frozenset(rng.sample(range(7), rng.randint(0, 1))),
                forbidden=frozenset(rng.sample(range(7), rng.randint(0, 1))),
                cutoff=rng.choice([-math.inf, 5]),
            )
            answer, best = price(problem), brute_force(problem)
            self.assertEqual(answer.bound, max(best, problem.cutoff), problem)
            self.assertEqual([problem.value(s) for s in answer.sectors[:1]], [best] if best > problem.cutoff else [], problem)
