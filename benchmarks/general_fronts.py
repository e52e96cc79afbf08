"""Time to the exact fronts of general shops and of energy conventions, by method.

    python benchmarks/general_fronts.py [PATTERN ...] [--cases FILE] [--methods cpsat,auto,milp]

A pattern such as 'line-*' or '*prices*' chooses among the cases, whose instances lie beside the file. Each
time stands beside that of the first method. A wrong claim makes the exit status 1.
"""

import argparse
import json
import sys
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

import remanopt
from remanopt.schedules.result import Result
from remanopt.validation.indicators import hypervolume_ratio

CASES = Path(__file__).parents[1] / "tests" / "data" / "reference" / "general" / "cases.json"


def pairs_of(result: Result) -> list[list[float]]:
    return [[getattr(point, name) for name in result.objectives] for point in result.front]


def is_honest(result: Result, exact: list[list[float]]) -> bool:
    """No point beats the exact front, no exact point beats the bound, and each claim is true."""
    found = pairs_of(result)
    if result.complete and found != exact:
        return False
    if any(point.proved and pair not in exact for point, pair in zip(result.front, found, strict=True)):
        return False
    return covers(exact, found) and covers(result.bound, exact)


def covers(lower: Any, upper: list[list[float]]) -> bool:
    return all(any(x <= first and y <= second for x, y in lower) for first, second in upper)


def outcome(result: Result, exact: list[list[float]]) -> str:
    if not is_honest(result, exact):
        return "WRONG"
    if pairs_of(result) == exact:
        return "proved" if result.complete else "found"
    return f"{hypervolume_ratio(pairs_of(result), exact):.1%}" if result.front else "no schedule"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("patterns", nargs="*", default=["*"])
    parser.add_argument("--cases", type=Path, default=CASES)
    parser.add_argument("--methods", type=lambda text: text.split(","), default=["cpsat", "auto", "milp"])
    parser.add_argument("--time-limit", type=float, default=60, help="for each method on each case")
    parser.add_argument("--most-products", type=int, default=sys.maxsize)
    parser.add_argument("--jobs", type=int, default=2)
    return parser.parse_args()


def main() -> int:
    arguments, all_right = parse_arguments(), True
    print(
        "| case | points |",
        " | ".join(arguments.methods),
        "|\n" + "|---" * (len(arguments.methods) + 2) + "|",
    )
    for number, case in enumerate(json.loads(arguments.cases.read_text()), 1):
        shop = remanopt.read(arguments.cases.parent / f"{case['instance']}.json")
        is_chosen = any(fnmatch(case["instance"], pattern) for pattern in arguments.patterns)
        if not is_chosen or len(shop.products) > arguments.most_products:
            continue
        cells, baseline = [], None
        for method in arguments.methods:
            try:
                result = remanopt.solve(
                    shop,
                    method,
                    time_limit=arguments.time_limit,
                    jobs=arguments.jobs,
                    points="all",
                    objectives=case["objectives"],
                    **case["rules"],
                )
            except remanopt.InputError:
                cells.append("refused")
                continue
            ratio = f" ({result.seconds / baseline:.1f}×)" if baseline else ""
            cells.append(f"{outcome(result, case['front'])} in {result.seconds:.2f} s{ratio}")
            baseline = baseline or result.seconds
            all_right &= is_honest(result, case["front"])
        print(f"| {number} {case['instance']} | {len(case['front'])} |", " | ".join(cells), "|", flush=True)
    return 0 if all_right else 1


if __name__ == "__main__":
    sys.exit(main())
