import unittest

from bp_plugin import Round

from main import Smoothing


class TestSmoothing(unittest.TestCase):
    def test_moves_to_the_masters_duals_as_it_misprices(self):
        duals = [8.0, 0.0]
        for mispricings, want in enumerate([[2, 3], [4, 2], [6, 1], duals, duals]):
            self.assertEqual(Smoothing(0.75).duals(Round(duals, center=[0, 4], mispricings=mispricings), duals), want)

    def test_leaves_the_duals_while_there_is_no_bound(self):
        self.assertEqual(Smoothing().duals(Round([8.0]), [8.0]), [8.0])
