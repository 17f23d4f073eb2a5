"""Runs benchmarks, and prints their figures as a Markdown table. Fails if a reach is missed."""

import argparse
import sys
from importlib import import_module

from benchmarks.figures import Figure

_ALL = (
    "commit",
    "scale",
    "timers",
    "matrix_latency",
    "matrix_takeover",
    "slack_ack",
    "postgresql",
    "paperwork",
    "memory",
)


def _amount(value: float, unit: str) -> str:
    return f"{value:,.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}"


def _row(figure: Figure) -> str:
    baseline = reach = ""
    if figure.baseline is not None:
        baseline = f"{_amount(figure.baseline, figure.unit)}, {figure.baseline_is}"
    if figure.most_times and figure.times:
        reach = f"{figure.times:.2f}×, of {figure.most_times:g}× at most"
    elif figure.under:
        reach = f"under {figure.under:,g}"
    reach += " (**missed**)" if figure.holds is False else ""
    return f"| {figure.measure} | {_amount(figure.value, figure.unit)} | {baseline} | {reach} |"


def main() -> None:
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"of {', '.join(_ALL)}; default: all")
    parser.add_argument("--quick", action="store_true", help="smaller sizes, fewer rounds")
    options = parser.parse_args()
    if unknown := set(options.names) - set(_ALL):
        parser.error(f"there is no benchmark {unknown.pop()}")
    print("| Measure | icsbot | Baseline | Reach |\n|---|---|---|---|")
    missed = False
    for name in options.names or _ALL:
        for figure in import_module(f"benchmarks.{name}").measure(options.quick):
            print(_row(figure), flush=True)
            missed |= figure.holds is False
    sys.exit(missed)


if __name__ == "__main__":
    main()
