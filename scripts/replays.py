"""Gives the oracles the same pricing problems, and prints the replay tables of docs/thesis.md."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

# The first oracle of each list is the baseline.
COMPARISONS = {
    "median": [["bb-steep", "bb-prop", "dp"]],
    "radius": [
        ["bb-steep-br", "bb-steep", "bb-prop", "dp-all"],
        ["dp-all", "dp-no-dom", "dp-no-filt", "dp-no-sort", "dp-no-sgcb", "dp-no-stcb", "dp-base"],
    ],
}
RECORD = ["--preset", "thesis", "--node-limit", "3", "--time-limit", "5", "--quiet"]
# Those of a search that gave a result: with a cover, infeasible, and unknown.
RESULT_CODES = (0, 3, 4)

# Scores holds a replay's figures by oracle and by their key in bp-replay/1.
Scores = dict[tuple[str, str], float]


def call(*command: str, codes: Sequence[int] = (0,)) -> str:
    try:
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    except OSError as error:
        sys.exit(f"cannot run {command[0]}: {error.strerror}; run make, or name it with --bp")
    if done.returncode not in codes:
        sys.exit(f"{' '.join(command)} exited with {done.returncode}: {done.stderr.strip()}")
    return done.stdout


def replay(bp: str, recording: str, oracles: Sequence[str]) -> tuple[int, Scores]:
    """Replays in both orders, since the first oracle to see a problem pays for bringing it into the cache."""
    passes = [
        json.loads(call(bp, "replay", recording, "--json", "--time-limit", "10", *(f"--oracle={name}" for name in order)))
        for order in (oracles, oracles[::-1])
    ]
    scores = {
        (name, key): statistics.fmean(score[key] for one in passes for score in one["oracles"] if score["name"] == name)
        for name in oracles
        for key in ("seconds", "work", "win_share")
    }
    return min(one["problems"] for one in passes), scores


def print_table(objective: str, oracles: Sequence[str], replays: Sequence[tuple[int, Scores]]) -> None:
    scores, first = [scores for problems, scores in replays if problems], oracles[0]
    print(f"Replay, `{objective}`: {sum(problems for problems, _ in replays):,} problems from {len(scores)} instances.\n")
    print("| oracle | time | work | instances with less work | wins |\n|---|--:|--:|--:|--:|")
    for name in oracles if scores else []:
        time, work = (
            statistics.geometric_mean([s[name, key] / s[first, key] for s in scores if s[name, key] and s[first, key]] or [1])
            for key in ("seconds", "work")
        )
        less = "-" if name == first else sum(s[name, "work"] < s[first, "work"] for s in scores)
        print(f"| `{name}` | {time:.2f} | {work:.2f} | {less} | {statistics.fmean(s[name, 'win_share'] for s in scores):.0%} |")
    print(flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("objective", choices=COMPARISONS)
    parser.add_argument("instances", nargs="+")
    parser.add_argument("--bp", default=str(Path(__file__).resolve().parent.parent / "bp"))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        recordings = [str(Path(folder) / f"{n}.jsonl") for n in range(len(options.instances))]
        for instance, recording in zip(options.instances, recordings, strict=True):
            call(options.bp, instance, "--objective", options.objective, *RECORD, "--record", recording, codes=RESULT_CODES)
        for oracles in COMPARISONS[options.objective]:
            print_table(options.objective, oracles, [replay(options.bp, recording, oracles) for recording in recordings])


if __name__ == "__main__":
    main()
