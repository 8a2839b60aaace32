"""Means and Markdown tables. A figure that does not exist is NaN, and prints as a dash."""

import math
import statistics
from collections.abc import Iterable, Sequence


def mean(values: Iterable[float]) -> float:
    known = [value for value in values if not math.isnan(value)]
    return statistics.fmean(known) if known else math.nan


def quotient(numerator: float, denominator: float) -> float:
    return numerator / denominator if denominator else math.nan


def relative(values: Iterable[float], baselines: Iterable[float]) -> float:
    """The geometric mean of the ratios, so that each instance counts alike."""
    return math.exp(mean(math.log(a / b) for a, b in zip(values, baselines, strict=True) if a > 0 and b > 0))


def number(value: float, decimals: int = 2) -> str:
    return "-" if math.isnan(value) else f"{value:,.{decimals}f}"


def percent(share: float, decimals: int = 0) -> str:
    return "-" if math.isnan(share) else f"{share:.{decimals}%}"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    lines = [_line(header), "|---|" + "--:|" * (len(header) - 1), *map(_line, rows)]
    print(title, "", *lines, "", sep="\n", flush=True)


def _line(cells: Sequence[str]) -> str:
    return "| " + " | ".join(cells) + " |"
