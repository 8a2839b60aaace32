"""Runs the script with the bp that make builds."""

import subprocess
import sys
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent


def run(*arguments):
    return subprocess.run([sys.executable, "-B", HERE / "replays.py", *arguments], capture_output=True, text=True, check=False)


class ReplaysTest(unittest.TestCase):
    def test_every_oracle_has_its_line(self):
        done = run("median", HERE.parent / "examples/instances/village.json")
        self.assertIn("| `bb-steep` | 1.00 | 1.00 | - |", done.stdout, done.stderr)
        self.assertRegex(done.stdout, r"\| `dp` \| [0-9.]+ \| [0-9.]+ \| [01] \| \d+% \|")

    def test_a_missing_instance_is_named(self):
        done = run("radius", "missing.json")
        self.assertEqual(done.returncode, 1)
        self.assertIn("cannot read missing.json", done.stderr)
