"""The command line that the scripts share."""

import argparse
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from solver import ExperimentError, Instance, Solver


@dataclass(frozen=True)
class Experiment:
    solver: Solver
    instances: list[Instance]
    seeds: range
    scratch: Path


def main(body: Callable[[Experiment], None], description: str | None, vertices: Sequence[int], seeds: int, limit: float) -> None:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("instances", nargs="*", type=Path, help="bp-instance/1 files, or folders of them; none generates some")
    parser.add_argument("--bp", default=str(Path(__file__).resolve().parent.parent / "bp"), help="the solver")
    parser.add_argument("--vertices", nargs="+", type=int, default=vertices, help="sizes of the generated instances")
    parser.add_argument("--seeds", type=int, default=seeds, help="generated instances of each size")
    parser.add_argument("--time-limit", type=float, default=limit, help="seconds for each run")
    options = parser.parse_args()
    if options.seeds < 1:
        parser.error("--seeds must be at least 1")

    solver, numbers = Solver(options.bp, options.time_limit), range(1, options.seeds + 1)
    try:
        with tempfile.TemporaryDirectory() as folder:
            instances = [Instance.read(file) for path in options.instances for file in _files(path)] or [
                solver.generate(Path(folder), "thesis", size, seed) for size in options.vertices for seed in numbers
            ]
            body(Experiment(solver, sorted(instances, key=lambda instance: instance.vertices), numbers, Path(folder)))
    except ExperimentError as error:
        sys.exit(f"{parser.prog}: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


def _files(path: Path) -> list[Path]:
    files = sorted(path.glob("*.json")) if path.is_dir() else [path]
    if not files:
        raise ExperimentError(f"{path} holds no .json file")
    return files
