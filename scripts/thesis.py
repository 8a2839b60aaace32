"""Repeats the experiments of sections 2.6 and 3.4 of Guillot's thesis, and prints the tables of docs/thesis.md."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from experiment import Experiment, main
from solver import Instance, Run
from tables import mean, number, percent, print_table, quotient, relative

# Larger instances are left out for radius, where few would be solved in seconds.
MAX_RADIUS_VERTICES = 33
ROAD_VERTICES = (60, 90)
RECORDED_NODES = 3

# The first oracle of each list is the baseline.
SEARCH_ORACLES = {
    "median": ["bb-steep-bc", "bb-steep", "bb-prop", "dp", "dp-all", "auto"],
    "radius": ["bb-steep-br", "bb-steep", "bb-prop", "dp-all", "dp-no-sort", "auto"],
}
REPLAYS = [
    ("median", ["bb-steep", "bb-prop", "dp"]),
    ("radius", ["bb-steep-br", "bb-steep", "bb-prop", "dp-all"]),
    ("radius", ["dp-all", "dp-no-dom", "dp-no-filt", "dp-no-sort", "dp-no-sgcb", "dp-no-stcb", "dp-base"]),
]
METHODS = {"median": ["price", "compact"], "radius": ["price", "compact", "compact-weak"]}
SMOOTHING = ["none", "wentges", "multi", "wentges,multi"]
AGGREGATION = ["multi", "multi,dca", "multi,dca-exact", "wentges,multi"] + [
    f"wentges,multi,{name}" for name in ("dca", "dca-exact", "dca-reduced", "ips")
]
# Section 2.6.4 defines multi as the best column of every centre, which the preset's bb-steep-bc does not find.
EVERY_CENTRE = ["--oracle", "bb-steep"]


@dataclass(frozen=True)
class Row:
    """One setting's runs on the instances that every setting of its table finished, beside the baseline's."""

    runs: list[Run]
    baseline: list[Run]

    def relative(self, measure: Callable[[Run], float]) -> str:
        return number(relative(map(measure, self.runs), map(measure, self.baseline)))

    def mean(self, stat: str) -> float:
        return mean(run.stats[stat] for run in self.runs)

    def total(self, stat: str) -> float:
        return sum(run.stats[stat] for run in self.runs)


Columns = dict[str, Callable[[Row], str]]
# Scores holds a replay's figures by oracle and by their key in bp-replay/1.
Scores = dict[tuple[str, str], float]

ORACLE_COLUMNS: Columns = {
    "time": lambda row: row.relative(lambda run: run.seconds),
    "work an iteration": lambda row: row.relative(lambda run: run.stats["oracle_work_per_iteration"]),
    "pricing's share of the time": lambda row: percent(
        quotient(row.total("pricing_seconds"), row.total("pricing_seconds") + row.total("master_seconds"))
    ),
}
DEGENERACY_COLUMNS: Columns = {
    "time": lambda row: row.relative(lambda run: run.seconds),
    "iterations": lambda row: row.relative(lambda run: run.stats["iterations"]),
    "columns": lambda row: row.relative(lambda run: run.stats["columns"]),
    "primal": lambda row: percent(row.mean("primal_degenerate_share")),
    "dual": lambda row: percent(row.mean("dual_degenerate_share")),
    "longest run": lambda row: number(row.mean("longest_degenerate_run"), 1),
}
AGGREGATION_COLUMNS: Columns = DEGENERACY_COLUMNS | {
    "steps a call": lambda row: number(quotient(row.total("disaggregation_steps"), row.total("disaggregation_calls")), 1),
}


def print_searches(title: str, kind: str, runs: dict[str, list[Run]], columns: Columns) -> None:
    """The first setting is the baseline."""
    by_instance = list(zip(*runs.values(), strict=True))
    common = [i for i, results in enumerate(by_instance) if all(run.solved for run in results)]
    baseline = [by_instance[i][0] for i in common]
    rows = []
    for name, own in runs.items():
        row = Row([own[i] for i in common], baseline)
        rows.append([f"`{name}`", str(sum(run.solved for run in own)), *(cell(row) for cell in columns.values())])
    print_table(f"{title}: {len(by_instance)} instances, {len(common)} solved by all.", [kind, "solved", *columns], rows)


def sample(e: Experiment, objective: str) -> list[Instance]:
    return [i for i in e.instances if objective == "median" or i.vertices <= MAX_RADIUS_VERTICES]


def compare_oracles(e: Experiment, objective: str) -> None:
    runs = {o: [e.solver.solve(i, objective, ["--oracle", o]) for i in sample(e, objective)] for o in SEARCH_ORACLES[objective]}
    print_searches(f"Oracles in the search, `{objective}`", "oracle", runs, ORACLE_COLUMNS)


def replay(e: Experiment, instance: Instance, objective: str, oracles: Sequence[str]) -> tuple[int, Scores]:
    """Replays in both orders, since the first oracle to see a problem pays for bringing it into the cache."""
    recording = e.scratch / f"{objective}-{e.instances.index(instance)}.jsonl"
    e.solver.solve(instance, objective, ["--node-limit", str(RECORDED_NODES), "--record", str(recording)])
    passes = [e.solver.replay(recording, order) for order in (oracles, oracles[::-1])]
    scores = {
        (name, key): mean(score[key] for one in passes for score in one["oracles"] if score["name"] == name)
        for name in oracles
        for key in ("seconds", "work", "win_share")
    }
    return min(one["problems"] for one in passes), scores


def compare_replays(e: Experiment, objective: str, oracles: Sequence[str]) -> None:
    replays = [replay(e, instance, objective, oracles) for instance in sample(e, objective)]
    scores, first = [scores for problems, scores in replays if problems], oracles[0]
    rows = [
        [
            f"`{name}`",
            *(number(relative((s[name, key] for s in scores), (s[first, key] for s in scores))) for key in ("seconds", "work")),
            "-" if name == first else str(sum(s[name, "work"] < s[first, "work"] for s in scores)),
            percent(mean(s[name, "win_share"] for s in scores)),
        ]
        for name in oracles
    ]
    title = f"Replay, `{objective}`: {sum(problems for problems, _ in replays):,} problems from {len(scores)} instances."
    print_table(title, ["oracle", "time", "work", "instances with less work", "wins"], rows)


def compare_methods(e: Experiment, objective: str) -> None:
    instances, methods = sample(e, objective), METHODS[objective]
    searches = {m: [e.solver.solve(i, objective, ["--method", m]) for i in instances] for m in methods}
    roots = {m: [e.solver.solve(i, objective, ["--method", m, "--root-only"]) for i in instances] for m in methods}
    optima = [e.solver.optimum(i, objective) or math.inf for i in instances]
    known = [k for k, optimum in enumerate(optima) if math.isfinite(optimum) and all(roots[m][k].root_bound for m in methods)]
    rows = [
        [
            f"`{m}`",
            str(sum(run.solved for run in searches[m])),
            number(sum(run.seconds for run in searches[m]), 0),
            percent(mean(optima[k] / (roots[m][k].root_bound or math.nan) - 1 for k in known), 1),
            number(relative((roots[m][k].seconds for k in known), (roots[methods[0]][k].seconds for k in known))),
        ]
        for m in methods
    ]
    title = f"Formulations, `{objective}`: {len(instances)} instances, {len(known)} with a known optimum and root bounds."
    print_table(title, ["method", "solved", "seconds in all", "root gap", "root time"], rows)


def compare_stabilizers(e: Experiment, family: str, instances: Sequence[Instance]) -> None:
    for title, settings, columns in (
        ("Smoothing", SMOOTHING, DEGENERACY_COLUMNS),
        ("Aggregation", AGGREGATION, AGGREGATION_COLUMNS),
    ):
        runs = {s: [e.solver.solve(i, "median", [*EVERY_CENTRE, "--stab", s]) for i in instances] for s in settings}
        print_searches(f"{title}, {family}", "stabilizers", runs, columns)


def compare(e: Experiment) -> None:
    for objective in SEARCH_ORACLES:
        compare_oracles(e, objective)
    for objective, oracles in REPLAYS:
        compare_replays(e, objective, oracles)
    for objective in METHODS:
        compare_methods(e, objective)
    compare_stabilizers(e, "the sample", e.instances)
    roads = [e.solver.generate(e.scratch, "roads", vertices, seed) for vertices in ROAD_VERTICES for seed in e.seeds]
    compare_stabilizers(e, "generated roads", roads)


if __name__ == "__main__":
    main(compare, __doc__, vertices=[22, 26, 30, 33, 40, 48], seeds=2, limit=5)
