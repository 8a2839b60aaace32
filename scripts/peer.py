"""Solves a model from bp export with SCIP or GCG, and prints the outcome as JSON on the last line."""

import importlib
import json
import sys
from typing import Any

# The rows that tie the centres together. The name of every other row ends in its centre, and GCG gets a block for each.
LINKING = ("cover_", "sectors")


def load(solver: str, path: str) -> Any:
    model = importlib.import_module({"scip": "pyscipopt", "gcg": "pygcgopt"}[solver]).Model()
    model.readProblem(path)
    if solver == "gcg":
        blocks: dict[str, list[Any]] = {}
        for row in model.getConss():
            blocks.setdefault("" if row.name.startswith(LINKING) else row.name.rpartition("_")[2], []).append(row)
        model.addDecompositionFromConss(blocks.pop(""), *blocks.values())
    return model


def main(solver: str, path: str, seconds: str) -> None:
    model = load(solver, path)
    model.setParam("limits/time", float(seconds))
    model.setParam("limits/gap", 1e-6)
    model.optimize()
    value = model.getPrimalbound()
    status = {"optimal": "optimal", "gaplimit": "optimal", "infeasible": "infeasible"}.get(model.getStatus(), "unknown")
    print(json.dumps({"status": status, "value": None if model.isInfinity(value) else value}), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
