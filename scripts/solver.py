"""Runs bp from the thesis preset, and checks that the runs agree."""

import json
import math
import resource
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

# A result is printed for these: optimal or feasible, infeasible, and unknown.
RESULT_CODES = (0, 3, 4)


class ExperimentError(Exception):
    """The experiment cannot go on, for a reason that the user should read."""


@dataclass(frozen=True)
class Instance:
    path: Path
    vertices: int

    @classmethod
    def read(cls, path: Path) -> "Instance":
        try:
            return cls(path, len(json.loads(path.read_bytes())["vertices"]))
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise ExperimentError(f"{path} is no bp-instance/1 file: {error!r}") from error


@dataclass(frozen=True)
class Run:
    status: str
    value: float | None
    root_bound: float | None
    # Processor time, which other work on the machine disturbs less than the clock.
    seconds: float
    stats: dict[str, float]

    @property
    def solved(self) -> bool:
        return self.status in ("optimal", "infeasible")


class Solver:
    """Remembers each run, so that tables share the runs that they have in common."""

    def __init__(self, program: str, time_limit: float) -> None:
        self.program = program
        self.time_limit = time_limit
        self._runs: dict[tuple[Instance, str, tuple[str, ...]], Run] = {}
        self._optima: dict[tuple[Instance, str], float] = {}

    def generate(self, folder: Path, kind: str, vertices: int, seed: int) -> Instance:
        path = folder / f"{kind}-{vertices}-{seed}.json"
        self._call(["generate", kind, "--vertices", str(vertices), "--seed", str(seed), "--output", str(path)])
        return Instance(path, vertices)

    def solve(self, instance: Instance, objective: str, flags: Sequence[str] = ()) -> Run:
        key = (instance, objective, tuple(flags))
        if key not in self._runs:
            self._runs[key] = self._solve(instance, objective, flags)
            self._check(instance, objective, flags, self._runs[key])
        return self._runs[key]

    def optimum(self, instance: Instance, objective: str) -> float | None:
        """What a run so far has proved: infinity if there is no cover."""
        return self._optima.get((instance, objective))

    def replay(self, recording: Path, oracles: Sequence[str]) -> dict[str, Any]:
        """Fails if the oracles disagree. A replay may take twice the time limit."""
        flags = [word for oracle in oracles for word in ("--oracle", oracle)]
        comparison: dict[str, Any] = json.loads(
            self._call(["replay", str(recording), "--json", "--time-limit", str(2 * self.time_limit), *flags])
        )
        return comparison

    def _solve(self, instance: Instance, objective: str, flags: Sequence[str]) -> Run:
        common = ["--preset", "thesis", "--threads", "1", "-q", "--json", "--time-limit", str(self.time_limit)]
        started = _processor_seconds()
        result = json.loads(self._call([str(instance.path), "--objective", objective, *common, *flags], RESULT_CODES))
        run = Run(result["status"], result["value"], result["root_bound"], _processor_seconds() - started, result["stats"])
        print(instance.path.stem, objective, *flags, f"-> {run.status}, {run.seconds:.2f} s", file=sys.stderr)
        return run

    def _check(self, instance: Instance, objective: str, flags: Sequence[str], run: Run) -> None:
        if not run.solved:
            return
        value = math.inf if run.value is None else run.value
        known = self._optima.setdefault((instance, objective), value)
        if not math.isclose(value, known, rel_tol=2e-6):
            raise ExperimentError(f"{instance.path}, {objective}: {' '.join(flags)} proves {value}, and another run {known}")

    def _call(self, arguments: Sequence[str], codes: Sequence[int] = (0,)) -> str:
        command = [self.program, *arguments]
        try:
            done = subprocess.run(command, capture_output=True, text=True, check=False)
        except OSError as error:
            raise ExperimentError(f"cannot run {self.program}: {error.strerror}; run make, or name it with --bp") from error
        if done.returncode not in codes:
            raise ExperimentError(f"{' '.join(command)} exited with {done.returncode}: {done.stderr.strip()}")
        return done.stdout


def _processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
