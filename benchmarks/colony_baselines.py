"""The hypervolume of `imoabc` beside its baselines, on generated shops of the paper's sizes.

    python benchmarks/colony_baselines.py equal --seconds 10
    python benchmarks/colony_baselines.py sprint --seconds 1 --baseline-seconds 60

`equal` gives `imoabc`, `nsga2` (with the same decoder) and `imoabc-paper` the same time. `sprint` gives
`nsga2` far more. Each figure is a median over the seeds, and a share of the hypervolume of all the fronts
in its row together. The exit status is 1 if `imoabc` is not ahead in every row.
"""

import argparse
import statistics
import sys

import numpy as np

import remanopt
from remanopt.cli import console
from remanopt.schedules.schedule import Floats
from remanopt.studies.design import PAPER_SIZES, Size
from remanopt.validation.indicators import hypervolume_ratio

ENDLESS = 10**9  # or imoabc-paper would stop after its published 50 cycles


def front(shop: remanopt.Shop, method: str, seconds: float, seed: int, jobs: int | None) -> Floats:
    iterations = ENDLESS if method == "imoabc-paper" else None
    result = remanopt.solve(shop, method, time_limit=seconds, iterations=iterations, seed=seed, jobs=jobs)
    if result.stopped == "interrupted":
        raise KeyboardInterrupt
    return result.front.objectives


def shares(size: Size, times: dict[str, float], seeds: int, jobs: int | None) -> list[float]:
    """Each method's median share of the joint hypervolume."""
    shop = remanopt.generate(*size)
    fronts = [
        [front(shop, method, seconds, seed, jobs) for seed in range(1, seeds + 1)]
        for method, seconds in times.items()
    ]
    joint = np.vstack([one for group in fronts for one in group])
    return [statistics.median(hypervolume_ratio(one, joint) for one in group) for group in fronts]


def size(text: str) -> Size:
    products, lines = map(int, text.replace("×", "x").split("x"))
    return Size(products, lines)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("contest", choices=["equal", "sprint"])
    parser.add_argument("--sizes", type=size, nargs="+", default=PAPER_SIZES, help="such as 20x3 60x7")
    parser.add_argument("--seconds", type=float, help="10 for equal, 1 for sprint")
    parser.add_argument("--baseline-seconds", type=float, default=60, help="nsga2's time in a sprint")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--jobs", type=int)
    arguments = parser.parse_args()
    if arguments.contest == "equal":
        times = dict.fromkeys(["imoabc", "nsga2", "imoabc-paper"], arguments.seconds or 10)
    else:
        times = {"imoabc": arguments.seconds or 1, "nsga2": arguments.baseline_seconds}

    for method in times:  # import and compile
        remanopt.solve(remanopt.generate(10, 3), method, iterations=2)
    rows, is_ahead = [], []
    for one in arguments.sizes:
        ours, *others = shares(one, times, arguments.seeds, arguments.jobs)
        is_ahead.append(ours > max(others))
        rows.append([one, *(f"{share:.1%}" for share in (ours, *others)), "yes" if is_ahead[-1] else "NO"])
        console.note("  ".join(map(str, rows[-1])))
    columns = [f"{method}, {seconds:g} s" for method, seconds in times.items()]
    console.table(["size", *columns, "imoabc ahead"], rows, left=1)
    return 0 if all(is_ahead) else 1


if __name__ == "__main__":
    sys.exit(main())
