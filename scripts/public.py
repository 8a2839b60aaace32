"""Builds the instances of the campaigns in campaigns/public from public files. docs/public-sets.md says where to get those."""

import argparse
import json
import math
import random
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent

# Instance is a bp-instance/1, as the json module reads it.
Instance = dict[str, Any]

# Each street network comes with its number of sectors and its slack in percent.
DANISH_TOWNS = [
    ("F1", 10, 10),
    ("F1", 16, 15),
    ("F10", 10, 10),
    ("F11", 8, 10),
    ("K13", 10, 10),
    ("O13", 7, 12),
    ("S13", 7, 10),
    ("S13", 12, 20),
]
OTHER_NETWORKS = [
    ("towns", "Hefei", "Hefei-1.txt", 10, 5),
    ("towns", "campolide", "campolide_graph.graphml", 8, 5),
    ("large-streets", "Beijing", "Beijing-1.txt", 20, 10),
    ("large-streets", "S1", "S1_g-1.txt", 30, 20),
]

# Each network of the set roads comes with two numbers of sectors.
ROADS = {
    "F1": (16, 40),
    "F10": (8, 20),
    "F11": (4, 10),
    "F12": (3, 6),
    "F13": (3, 5),
    "K13": (8, 20),
    "O13": (5, 12),
    "S13": (6, 16),
}
ROADS_SLACK = 40

LARGE_PLAIN = {"rl1304": 50, "vm1748": 200, "pcb3038": 100, "rl5934": 600}
LARGE_CAPACITATED = [
    "lin318_040.txt",
    "ali535_050.txt",
    "u724_030.txt",
    "rl1304_200.txt",
    "pr2392_075.txt",
    "p3038_600.dat",
    "fnl4461_0100.txt",
]
SJC = ["SJC1", "SJC2", "SJC3a", "SJC3b", "SJC4a", "SJC4b"]

CVRP = [
    "eil7",
    "eil13",
    "eil22",
    "eil23",
    "eil30",
    "eil31",
    "eil33",
    "att48",
    "eil51",
    "eilA76",
    "eilB76",
    "eilC76",
    "eilD76",
    "eilA101",
    "eilB101",
    "gil262",
]
CVRP_SEEDS = range(1, 6)


@dataclass(frozen=True)
class Recipe:
    """A recipe makes one instance of a set from one public file, given the command bp and the file's path."""

    folder: str
    name: str
    source: str
    make: Callable[[str, Path], Instance]


def convert(bp: str, path: Path, flags: str = "", text: str | None = None) -> Instance:
    """Reads a file with bp convert. A text, if there is one, stands in for the file's content."""
    source = str(path) if text is None else "-"
    command = [bp, "convert", source, "-", *flags.split()]
    try:
        done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=False)
    except OSError as error:
        sys.exit(f"cannot run {bp}: {error.strerror}; build it with make, or name it with --bp")
    if done.returncode != 0:
        sys.exit(f"bp cannot convert {path}:\n{done.stderr.strip()}")
    instance: Instance = json.loads(done.stdout)
    return instance


def danish(bp: str, path: Path, sectors: int, slack: int) -> Instance:
    """Makes a Danish network with whole demands: the litres of the first fraction of waste, and the bins of all fractions."""
    instance = convert(bp, path, f"--sectors {sectors}")
    litres = {vertex["id"]: 0 for vertex in instance["vertices"]}
    bins = dict(litres)
    lines = [line.strip() for line in path.read_text(encoding="latin-1").splitlines()]
    for street in lines[lines.index("START") + 1 : lines.index("END")]:
        # A street has a number, an id, two ends and a length, and then litres and bins for each fraction.
        cells = street.split()
        for end in cells[2:4]:
            litres[end] += math.ceil(int(cells[5]) / 2)
            bins[end] += math.ceil(sum(map(int, cells[6::2])) / 2)
    for vertex in instance["vertices"]:
        vertex["demand"] = [litres[vertex["id"]], bins[vertex["id"]]]
    share = Fraction(100 + slack, 100 * sectors)
    instance["resources"] = [
        {"name": "litres", "capacity": math.ceil(share * sum(litres.values()))},
        {"name": "bins", "capacity": math.ceil(share * sum(bins.values()))},
    ]
    return instance


def thesis(bp: str, path: Path, seed: int) -> Instance:
    """Applies the recipe of section 2.6.1 of Guillot's thesis to a CVRP file of TSPLIB."""
    text = path.read_text(encoding="latin-1")
    spare_sectors = 0
    if path.stem == "eil31":
        # This file's matrix has the wrong label, and most seeds have no cover with the fewest sectors.
        text = text.replace("LOWER_ROW", "UPPER_ROW")
        spare_sectors = 1
    base = convert(bp, path, text=text)
    vertices = base["vertices"]
    chance = random.Random(f"{path.stem}/{seed}")

    hundredths = []
    for row in distances(base):
        hundredths.append([round(100 * (distance + chance.random() * distance**1.5)) for distance in row])
    arcs = [[vertices[u]["id"], vertices[v]["id"], hundredths[u][v] / 100] for u, v in shortest_arcs(hundredths)]

    # The order comes from random(), whose sequence Python keeps the same in all versions. That of shuffle() may change.
    demands = [vertex["demand"][0] for vertex in vertices]
    shuffled = sorted((chance.random(), demand) for demand in demands)
    for vertex, (_, demand) in zip(vertices, shuffled, strict=True):
        vertex["demand"].append(demand)

    capacity = base["resources"][0]["capacity"]
    return {
        "format": base["format"],
        "max_sectors": math.ceil(sum(demands) / capacity) + spare_sectors,
        "resources": [{"name": "demand", "capacity": capacity}, {"name": "shuffled", "capacity": capacity}],
        "vertices": vertices,
        "directed": True,
        "arcs": arcs,
    }


def distances(instance: Instance) -> list[list[int]]:
    """Returns an instance's matrix, or else the distances between its points, rounded to the nearest whole number."""
    if "distances" in instance:
        return list(instance["distances"])
    points = [(vertex["x"], vertex["y"]) for vertex in instance["vertices"]]
    return [[math.floor(math.dist(p, q) + 0.5) for q in points] for p in points]


def shortest_arcs(lengths: list[list[int]]) -> Iterator[tuple[int, int]]:
    """Yields the arcs of a complete graph that no detour beats, by Dijkstra's algorithm from each vertex."""
    for source, direct in enumerate(lengths):
        reached = list(direct)
        waiting = set(range(len(lengths))) - {source}
        while waiting:
            nearest = min(waiting, key=reached.__getitem__)
            waiting.remove(nearest)
            for vertex in waiting:
                detour = reached[nearest] + lengths[nearest][vertex]
                if detour < reached[vertex]:
                    reached[vertex] = detour
        for vertex, length in enumerate(direct):
            if vertex != source and length == reached[vertex]:
                yield source, vertex


def recipes() -> Iterator[Recipe]:
    for town, sectors, slack in DANISH_TOWNS:
        make = partial(danish, sectors=sectors, slack=slack)
        yield Recipe("towns", f"{town}-k{sectors}-s{slack}", f"MC-CARP_{town}_B_graph.dat", make)
    for folder, town, source, sectors, slack in OTHER_NETWORKS:
        make = partial(convert, flags=f"--sectors {sectors} --slack {slack}%")
        yield Recipe(folder, f"{town}-k{sectors}-s{slack}", source, make)
    for town, choices in ROADS.items():
        for sectors in choices:
            make = partial(danish, sectors=sectors, slack=ROADS_SLACK)
            yield Recipe("roads", f"{town}-k{sectors}", f"MC-CARP_{town}_B_graph.dat", make)
    for name, sectors in LARGE_PLAIN.items():
        make = partial(convert, flags=f"--sectors {sectors} --metric euclidean-floor")
        yield Recipe("large-plain", f"{name}-k{sectors}", f"{name}.tsp", make)
    for source in LARGE_CAPACITATED:
        yield Recipe("large-capacitated", Path(source).stem, source, convert)
    for name, seed in product(CVRP, CVRP_SEEDS):
        yield Recipe("cvrp", f"{name}-{seed:02}", f"{name}.vrp", partial(thesis, seed=seed))
    for number in range(1, 41):
        yield Recipe("pmed", f"pmed-{number:02}", f"pmed{number}.txt", convert)
    for number in range(1, 21):
        yield Recipe("pmedcap", f"pmedcap-{number:02}", "pmedcap1.txt", partial(convert, flags=f"--problem {number}"))
    for name in SJC:
        yield Recipe("SJC", name, f"{name}.dat", convert)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("downloads", type=Path, help="a folder that holds the public files, at any depth")
    parser.add_argument("--output", type=Path, default=ROOT / "campaigns/public/instances", help="default: %(default)s")
    parser.add_argument("--bp", default=str(ROOT / "bp"), help="the command that reads the files; default: %(default)s")
    arguments = parser.parse_args()
    if not arguments.downloads.is_dir():
        parser.error(f"{arguments.downloads} is not a folder")

    found = {path.name: path for path in sorted(arguments.downloads.rglob("*")) if path.is_file()}
    missing = set()
    built = 0
    for recipe in recipes():
        if recipe.source not in found:
            missing.add(recipe.source)
            continue
        instance = recipe.make(arguments.bp, found[recipe.source])
        instance["name"] = recipe.name
        target = arguments.output / recipe.folder / f"{recipe.name}.json"
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(json.dumps(instance) + "\n", encoding="utf-8")
        built += 1
    print(f"built {built} instances in {arguments.output}")
    if missing:
        sys.exit(f"the other instances need files that {arguments.downloads} lacks: {', '.join(sorted(missing))}")


if __name__ == "__main__":
    main()
