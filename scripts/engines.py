"""Prints the time that each LP engine takes for an iteration of the thesis preset, as in docs/lp-engines.md."""

from experiment import Experiment, main
from solver import Instance, Solver
from tables import number, print_table, quotient

NODE_LIMIT = 10


def cells(solver: Solver, instance: Instance, objective: str) -> list[str]:
    runs = [
        solver.solve(instance, objective, ["--lp", engine, "--node-limit", str(NODE_LIMIT)]) for engine in ("builtin", "highs")
    ]
    builtin, highs = (quotient(1e6 * run.stats["master_seconds"], run.stats["iterations"]) for run in runs)
    return [number(builtin, 0), number(highs, 0), number(quotient(builtin, highs))]


def compare(e: Experiment) -> None:
    print_table(
        "Microseconds in the LP engine for an iteration.",
        ["instance", "`median`: built-in", "HiGHS", "ratio", "`radius`: built-in", "HiGHS", "ratio"],
        ([i.path.stem, *cells(e.solver, i, "median"), *cells(e.solver, i, "radius")] for i in e.instances),
    )


if __name__ == "__main__":
    main(compare, __doc__, vertices=[33, 51, 76, 101], seeds=1, limit=15)
