"""Runs the scripts on tiny instances, with the bp that make builds."""

import math
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from tables import number, relative


def run(script: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-B", str(Path(__file__).with_name(script)), *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


class ScriptsTest(unittest.TestCase):
    def test_thesis_solves_a_tiny_instance_with_every_setting(self) -> None:
        done = run("thesis.py", "--vertices", "8", "--seeds", "1", "--time-limit", "60")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(done.stdout.count("1 instances, 1 solved by all"), 4, done.stdout)
        self.assertIn("| `bb-steep-br` | 1.00 | 1.00 |", done.stdout)
        self.assertIn("| `compact-weak` | 1 |", done.stdout)

    def test_engines_gives_every_figure(self) -> None:
        done = run("engines.py", "--vertices", "12")
        self.assertRegex(done.stdout, r"\| thesis-12-1( \| [0-9.,]+){6} \|", done.stderr)

    def test_a_broken_instance_is_named(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / "broken.json").write_text("{")
            done = run("thesis.py", folder)
        self.assertEqual(done.returncode, 1)
        self.assertIn("broken.json is no bp-instance/1 file", done.stderr)

    def test_relative_is_a_geometric_mean(self) -> None:
        self.assertTrue(math.isclose(relative([1, 16, 0], [2, 2, 5]), 2))
        self.assertEqual(number(relative([], [])), "-")
