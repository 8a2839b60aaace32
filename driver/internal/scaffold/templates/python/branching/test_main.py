import unittest

from bp_plugin import Candidate, Node, Quantity, Split

from main import branch

ASSIGNMENT, NEARLY_OPEN, HALF_OPEN = Quantity("x", 3, 1), Quantity("block", 0, 1), Quantity("block", 0, 2)
NODE = Node([Candidate(ASSIGNMENT, 0.5), Candidate(NEARLY_OPEN, 0.9), Candidate(HALF_OPEN, 0.6)])


class TestBranch(unittest.TestCase):
    def test_prefers_the_most_fractional_centre(self):
        self.assertEqual(branch(NODE), Split(HALF_OPEN, below=0))

    def test_does_without_its_family(self):
        self.assertEqual(branch(NODE, family="radius"), Split(ASSIGNMENT, below=0))
