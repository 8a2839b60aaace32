"""Builds instances from small files in the public formats, with the bp that make builds."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import public

BP = public.ROOT / "bp"

DANISH = """ProblemType: MC-CARP
NumberNodes: 3
NumberEdges: 2
NumberOfFractions: 2
NumberOfIntervalsForFraction Organic 1 14
NumberOfIntervalsForFraction Paper 1 14
GRAPH
START
0 10 0 1 30 101 1 900 2
1 11 1 2 40 60 2 900 2
END
"""

CVRP = """NAME : eil7
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 5
NODE_COORD_SECTION
1 0 0
2 3 4
3 0 8
DEMAND_SECTION
1 0
2 4
3 3
EOF
"""


class PublicTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.output = self.folder / "instances"

    def build(self, name, text):
        downloads = self.folder / "downloads"
        (downloads / "deeper").mkdir(parents=True, exist_ok=True)
        (downloads / "deeper" / name).write_text(text)
        command = [sys.executable, "-B", public.__file__, downloads, "--output", self.output]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    def read(self, name):
        return json.loads((self.output / name).read_text())

    def test_each_end_of_a_danish_street_takes_half_rounded_up(self):
        self.build("MC-CARP_F13_B_graph.dat", DANISH)
        instance = self.read("roads/F13-k3.json")
        self.assertEqual([vertex["demand"] for vertex in instance["vertices"]], [[51, 2], [81, 4], [30, 2]])
        self.assertEqual([resource["capacity"] for resource in instance["resources"]], [76, 4])

    def test_the_thesis_recipe_repeats_and_can_be_solved(self):
        self.build("eil7.vrp", CVRP)
        instance = self.read("cvrp/eil7-01.json")
        self.assertEqual(instance["max_sectors"], 2)
        self.assertEqual(sorted(vertex["demand"][1] for vertex in instance["vertices"]), [0, 3, 4])
        self.assertNotEqual(instance["arcs"], self.read("cvrp/eil7-02.json")["arcs"])
        self.build("eil7.vrp", CVRP)
        self.assertEqual(instance, self.read("cvrp/eil7-01.json"))
        subprocess.run([BP, self.output / "cvrp/eil7-01.json", "--sectors", "3"], capture_output=True, check=True)

    def test_an_arc_is_dropped_only_for_a_shorter_detour(self):
        lengths = [[0, 1, 3], [1, 0, 1], [2, 1, 0]]
        self.assertEqual(list(public.shortest_arcs(lengths)), [(0, 1), (1, 0), (1, 2), (2, 0), (2, 1)])

    def test_missing_files_are_named(self):
        done = self.build("eil7.vrp", CVRP)
        self.assertEqual(done.returncode, 1)
        self.assertIn("built 5 instances", done.stdout)
        self.assertIn("Beijing-1.txt", done.stderr)

    def test_the_campaigns_run_every_set(self):
        folders = {recipe.folder for recipe in public.recipes()}
        village = json.loads((public.ROOT / "examples/instances/village.json").read_text())
        for folder in folders:
            village["max_sectors"] += 1  # A campaign runs equal instances only once.
            (self.output / folder).mkdir(parents=True)
            (self.output / folder / "village.json").write_text(json.dumps(village))
        environment = os.environ | {"BP_PUBLIC": str(self.output)}
        listed = ""
        for campaign in (public.ROOT / "campaigns/public").glob("*.toml"):
            command = [BP, "bench", campaign, "--dry-run"]
            done = subprocess.run(command, cwd=self.folder, env=environment, capture_output=True, text=True, check=False)
            self.assertEqual(done.returncode, 0, done.stderr)
            listed += done.stdout
        for folder in folders:
            self.assertRegex(listed, rf"\({folder}[,)]")
