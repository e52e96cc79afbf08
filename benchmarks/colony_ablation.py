"""What each part of the search is worth: hypervolume with it left out, beside the whole in the same run.

    python benchmarks/colony_ablation.py [INSTANCE ...] [--seconds S] [--seeds N]

Hypervolume is over that of all the run's fronts together. In brackets is the makespan over the least found.
"""

import argparse

import numpy as np

import remanopt
from remanopt import Colony
from remanopt.validation.indicators import hypervolume_ratio, non_dominated

VARIANTS: dict[str, tuple[str, Colony]] = {
    "imoabc": ("imoabc", Colony()),
    "no sources between the ends": ("imoabc", Colony(sources=0)),
    "no onlookers": ("imoabc", Colony(onlookers=0)),
    "no scouts": ("imoabc", Colony(scouts=0)),
    "auto": ("auto", Colony()),
}


def column(instance: str, seconds: float, seeds: int) -> list[str]:
    shop, fronts = remanopt.read(instance), []
    for method, colony in VARIANTS.values():
        runs = (remanopt.solve(shop, method, time_limit=seconds, seed=n, colony=colony) for n in range(seeds))
        fronts.append([result.front.objectives for result in runs])
    best = non_dominated(np.vstack([front for runs in fronts for front in runs]))
    return [
        f"{np.mean([hypervolume_ratio(front, best) for front in runs]):.1%}"
        f" ({np.mean([front[0, 0] for front in runs]) / best[0, 0] - 1:+.2%})"
        for runs in fronts
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("instances", nargs="*", default=["paper-20x5-2", "paper-40x5-2", "paper-80x9-2"])
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--seeds", type=int, default=2)
    arguments = parser.parse_args()
    remanopt.solve(remanopt.generate(20, 3), iterations=2)  # compiles every kernel
    columns = [column(instance, arguments.seconds, arguments.seeds) for instance in arguments.instances]
    print("| Search |", " | ".join(arguments.instances), "|\n" + "|---" * (len(columns) + 1) + "|")
    for cells in zip(VARIANTS, *columns, strict=True):
        print("|", " | ".join(cells), "|")
