"""Times settings of bp, and other solvers, side by side, as in docs/performance.md."""

import argparse
import json
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from solver import ExperimentError
from tables import mean, number, print_table

SHIFT = 0.1
HERE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Timing:
    proved: bool
    value: float | None
    # The time limit, if nothing was proved.
    seconds: float


def run(command: Sequence[str], limit: float, may_crash: bool = False) -> Timing:
    started = time.monotonic()
    try:
        done = subprocess.run(command, capture_output=True, text=True, check=False, timeout=1.2 * limit + 5)
    except subprocess.TimeoutExpired:
        return Timing(False, None, limit)
    except OSError as error:
        raise ExperimentError(f"cannot run {command[0]}: {error.strerror}") from error
    seconds = time.monotonic() - started
    if may_crash and done.returncode < 0:
        print(f"{' '.join(command)} crashed with signal {-done.returncode}", file=sys.stderr)
        return Timing(False, None, limit)
    try:
        result, _ = json.JSONDecoder().raw_decode(done.stdout[("\n" + done.stdout).rindex("\n{") :])
    except ValueError as error:
        raise ExperimentError(f"{' '.join(command)} gave no result (exit {done.returncode}): {done.stderr.strip()}") from error
    proved = result["status"] in ("optimal", "infeasible") and seconds <= limit
    return Timing(proved, result["value"], seconds if proved else limit)


def measure(options: argparse.Namespace, instance: Path, setting: str) -> Timing:
    common = [str(instance), "--objective", options.objective]
    solver, _, python = setting.partition("=")
    if solver not in ("scip", "gcg"):
        flags = ["-q", "--json", "--threads", "1", "--time-limit", str(options.time_limit), *setting.split()]
        return run([options.bp, *common, *flags], options.time_limit)
    with tempfile.TemporaryDirectory() as folder:
        model = str(Path(folder) / "model.lp")
        subprocess.run([options.bp, "export", *common, "--output", model], capture_output=True, check=True)
        command = [python or sys.executable, str(HERE / "peer.py"), solver, model, str(options.time_limit)]
        return run(command, options.time_limit, may_crash=True)


def measure_all(options: argparse.Namespace, instance: Path) -> list[Timing]:
    timings = [measure(options, instance, setting) for setting in ["", *options.against]]
    print(instance.stem, *(f"{t.seconds:.2f}" for t in timings), file=sys.stderr, flush=True)
    values = [math.inf if t.value is None else t.value for t in timings]
    if any(t.proved and value > min(values) * (1 + 1e-5) for t, value in zip(timings, values, strict=True)):
        raise ExperimentError(f"{instance}: a proof is refuted by another run: {values}")
    return timings


def shifted_mean(timings: Sequence[Timing]) -> float:
    return math.exp(mean(math.log(t.seconds + SHIFT) for t in timings)) - SHIFT


def row(name: str, timings: Sequence[Timing], default: Sequence[Timing]) -> list[str]:
    slow = [k for k, t in enumerate(timings) if t.seconds > 1]
    ratio = shifted_mean(timings) / shifted_mean(default)
    slow_ratio = shifted_mean([timings[k] for k in slow]) / shifted_mean([default[k] for k in slow])
    return [name, str(sum(t.proved for t in timings)), number(shifted_mean(timings)), number(ratio), number(slow_ratio)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+", type=Path)
    parser.add_argument(
        "--against", action="append", default=[], help='flags of bp, as --against="--cuts none"; or scip[=PYTHON] or gcg[=PYTHON]'
    )
    parser.add_argument("--objective", default="median")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each run")
    parser.add_argument("--jobs", type=int, default=1, help="instances at a time")
    parser.add_argument("--bp", default=str(HERE.parent / "bp"))
    options = parser.parse_args()
    try:
        with ThreadPoolExecutor(options.jobs) as pool:
            by_instance = list(pool.map(lambda instance: measure_all(options, instance), options.instances))
    except (ExperimentError, subprocess.CalledProcessError) as error:
        sys.exit(f"{parser.prog}: {error}")
    columns = list(zip(*by_instance, strict=True))
    print_table(
        f"{len(by_instance)} instances; geometric means shifted by {SHIFT} s; no proof counts as {options.time_limit:g} s.",
        ["setting", "proved", "seconds", "times the default", "the same, where it takes over 1 s"],
        (row(name, timings, columns[0]) for name, timings in zip(["default", *options.against], columns, strict=True)),
    )


if __name__ == "__main__":
    main()
