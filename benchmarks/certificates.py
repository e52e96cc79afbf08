"""How much of a front is certified in a given time, at the paper's sizes.

    python benchmarks/certificates.py [SIZE ...] [--seeds FIRST LAST] [--time-limit SECONDS] [--conventions]

A size is products × lines, such as 40x5. The gaps are those of the two ends' makespans to their bounds. With
`--conventions` each shop is solved under all eight choices of on_from, on_until and switching. The exit
status is 1 if a bound lies above a point of the shop's stored front.
"""

import argparse
import sys
from itertools import product
from statistics import mean
from typing import Any

import numpy as np

import remanopt
from remanopt import Result
from remanopt.validation import library

SIZES = ("20x3", "20x5", "40x3", "40x5", "60x7", "60x9", "80x7", "80x9")
CONVENTIONS = [
    {"on_from": on_from, "on_until": on_until, "switching": switching}
    for on_from, on_until, switching in product(("first", "zero"), ("last", "makespan"), (True, False))
]


def end_gaps(result: Result) -> tuple[float, float]:
    fastest, thriftiest = result.front[0], result.front[-1]
    soonest = min(makespan for makespan, energy in result.bound if energy <= thriftiest.energy)
    return fastest.makespan / result.bound[0][0] - 1, thriftiest.makespan / soonest - 1


def is_refuted(result: Result) -> bool:
    stored = library.find(result.shop, result.rules)
    bound = np.array(result.bound)
    return stored is not None and not all((bound <= point).all(axis=1).any() for point in stored.front)


def report(size: str, rules: dict[str, Any], arguments: argparse.Namespace) -> bool:
    """Print a row for each seed and one for all. Returns whether every bound held."""
    products, lines = map(int, size.split("x"))
    label = " ".join([size, *map(str, rules.values())])
    limits = {"time_limit": arguments.time_limit, "jobs": arguments.jobs}
    rows, all_held = [], True
    for seed in range(arguments.seeds[0], arguments.seeds[1] + 1):
        result = remanopt.solve(remanopt.generate(products, lines, seed), arguments.method, **limits, **rules)
        is_proved, has_held = result.stopped == "proved", not is_refuted(result)
        rows.append((is_proved, result.seconds, result.certified_hypervolume, *end_gaps(result)))
        print(
            row(f"{label}, seed {seed}", ("yes" if is_proved else "no") if has_held else "WRONG", rows[-1:])
        )
        all_held &= has_held
    print(row(f"**{label}, mean**", f"{sum(each[0] for each in rows)} of {len(rows)}", rows))
    return all_held


def row(label: str, proved: str, rows: list[tuple[Any, ...]]) -> str:
    _, seconds, certified, left, right = map(mean, zip(*rows, strict=True))
    return f"| {label} | {proved} | {seconds:.1f} | {certified:.1%} | {left:.2%} | {right:.2%} |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sizes", nargs="*", default=SIZES)
    parser.add_argument("--seeds", type=int, nargs=2, default=(11, 20), metavar=("FIRST", "LAST"))
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--method", default="auto")
    parser.add_argument("--conventions", action="store_true")
    arguments = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True)
    remanopt.solve(remanopt.generate(20, 3), iterations=4)  # compiles every kernel
    print("| Shop | Proved | Seconds | Certified hypervolume | Left gap | Right gap |\n" + "|---" * 6 + "|")
    cases = product(arguments.sizes, CONVENTIONS if arguments.conventions else [{}])
    held = [report(size, rules, arguments) for size, rules in cases]
    return 0 if all(held) else 1


if __name__ == "__main__":
    sys.exit(main())
