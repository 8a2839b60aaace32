"""Solves a model from bp export with SCIP or GCG, as the outside command of a campaign."""

import importlib
import json
import sys
from pathlib import Path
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


def main(solver: str, path: str, answer: str, seconds: str) -> None:
    model = load(solver, path)
    model.setParam("limits/time", float(seconds))
    model.setParam("limits/gap", 1e-6)
    model.optimize()
    said: dict[str, Any] = {"format": "bp-answer/1", "status": "unknown"}
    if model.getStatus() == "infeasible":
        said["status"] = "infeasible"
    elif not model.isInfinity(abs(model.getDualbound())):
        said["bound"] = model.getDualbound()
    if model.getNSols() > 0:
        best = model.getBestSol()
        said["status"] = "optimal" if model.getStatus() in ("optimal", "gaplimit") else "feasible"
        said["value"] = model.getSolObjVal(best)
        said["solution"] = {v.name: value for v in model.getVars() if (value := model.getSolVal(best, v))}
    Path(answer).write_text(json.dumps(said))


if __name__ == "__main__":
    main(*sys.argv[1:])
