"""`bnb` and `imoabc` under the energy conventions.

    python benchmarks/conventions.py [cases] [proofs] [slowdown] [--cases FILE] [--shops NAME ...]

cases     Fronts that were computed apart from the product: `bnb` must equal them, `imoabc` come close.
proofs    Seconds to the whole front under each convention, by default on paper-10x3-1 to -5.
slowdown  The same on paper-15x3-1 to -5. The last column is the median of the times over the default's.
"""

import argparse
import json
import time
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from statistics import median

import numpy as np
from exact_fronts import REFERENCE

import remanopt
from remanopt.schedules.rules import Rules, flags_of
from remanopt.validation.indicators import hypervolume_ratio

CONVENTIONS = [
    Rules(switching=switching, on_from=on_from, on_until=on_until)
    for switching, on_from, on_until in product((True, False), ("first", "zero"), ("last", "makespan"))
]
SIZES = {"proofs": "10x3", "slowdown": "15x3"}


def row(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def header(*titles: str) -> str:
    return f"{row(*titles)}\n" + "|---" * len(titles) + "|"


def label(rules: Rules) -> str:
    return " ".join(flags_of(rules)) or "default"


def cases(arguments: argparse.Namespace) -> Iterator[str]:
    yield header("Shop", "Rules", "Points", "bnb", f"imoabc, {arguments.colony_seconds:g} s")
    for case in json.loads(arguments.cases.read_text()):
        if not case["instance"].startswith("line-") or case["rules"]["sequencing"] != "permutation":
            continue
        shop, front = remanopt.read(arguments.cases.with_name(f"{case['instance']}.json")), case["front"]
        exact, found = (
            remanopt.solve(shop, method, time_limit=limit, jobs=arguments.jobs, points="all", **case["rules"])
            for method, limit in (("bnb", arguments.time_limit), ("imoabc", arguments.colony_seconds))
        )
        verdict = "equal" if exact.complete and np.array_equal(exact.front.objectives, front) else "DIFFERENT"
        share = hypervolume_ratio(found.front.objectives, front)
        yield row(case["instance"], label(Rules(**case["rules"])), len(front), verdict, f"{share:.2%}")


def proof_seconds(name: str, rules: Rules, arguments: argparse.Namespace) -> tuple[float, bool]:
    """The time that `bnb` ran, and whether it proved the front."""
    began = time.process_time()
    result = remanopt.solve(
        remanopt.read(name), "bnb", time_limit=arguments.time_limit, jobs=arguments.jobs, **vars(rules)
    )
    return time.process_time() - began if arguments.cpu else result.seconds, result.stopped == "proved"


def proofs(names: list[str], arguments: argparse.Namespace) -> Iterator[str]:
    yield header("Rules", *names, "Over the default")
    default = None
    for rules in CONVENTIONS:
        runs = [proof_seconds(name, rules, arguments) for name in names]
        default = default or runs
        ratio = median(own / base for (own, _), (base, _) in zip(runs, default, strict=True))
        cells = (
            f"{seconds:.1f}" if is_proved else f"unproved in {seconds:.0f}" for seconds, is_proved in runs
        )
        is_cut_short = not all(is_proved for _, is_proved in runs + default)
        yield row(label(rules), *cells, f"{ratio:.2f}×" + ", with unproved runs" * is_cut_short)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", default=["cases", *SIZES])
    parser.add_argument("--cases", type=Path, default=REFERENCE / "general" / "cases.json")
    parser.add_argument("--shops", nargs="+", help="for proofs and slowdown")
    parser.add_argument("--time-limit", type=float, default=60, help="for bnb (default 60)")
    parser.add_argument("--colony-seconds", type=float, default=3)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--cpu", action="store_true", help="print processor time, for a busy machine")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - {"cases", *SIZES}:
        parser.error(f"there is no part {min(unknown)}")
    remanopt.solve(remanopt.generate(12, 3), iterations=20)  # compiles the kernels
    for part in arguments.parts:
        if part == "cases":
            lines = cases(arguments)
        else:
            lines = proofs(arguments.shops or [f"paper-{SIZES[part]}-{n}" for n in range(1, 6)], arguments)
        for line in lines:
            print(line, flush=True)
        print()


if __name__ == "__main__":
    main()
