"""How close the colony comes to known fronts, beside a baseline in the same run.

    python benchmarks/colony_quality.py [exact] [best-found] [ends] [taillard] [--seed N]

Each part runs for the times in its table. The baseline is the same solver stopped after its first cycle.
"""

import argparse
import csv
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import mean

import numpy as np
from exact_fronts import REFERENCE, cases

import remanopt
from remanopt.instances.formats.taillard import BEST_KNOWN
from remanopt.instances.shop import Shop
from remanopt.schedules.result import Result
from remanopt.schedules.search.plan import Plan
from remanopt.schedules.timing.decoder import Decoder
from remanopt.validation.indicators import hypervolume_ratio

TAILLARD_GROUPS = ((1, 30, 5), (41, 50, 10), (81, 90, 20))  # first, last, seconds


def header(*titles: str) -> str:
    return f"| {' | '.join(titles)} |\n" + "|---" * len(titles) + "|"


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open() as stream:
        return list(csv.DictReader(stream))


def with_baseline(shop: Shop, method: str, seconds: float, seed: int, switching: bool = True) -> list[Result]:
    points = "all" if len(shop.products) <= 20 else None
    return [
        remanopt.solve(shop, method, seed=seed, switching=switching, points=points, **limit)
        for limit in ({"time_limit": seconds}, {"iterations": 1})
    ]


def exact(seed: int) -> Iterator[str]:
    yield header("Hypervolume of the exact fronts", "imoabc, 2 s", "First cycle")
    ratios = np.array(
        [
            [
                hypervolume_ratio(result.front.objectives, case.front)
                for result in with_baseline(case.shop, "imoabc", 2, seed, case.rules.switching)
            ]
            for case in cases(["*"])
            if case.rules.sequencing == "permutation"
        ]
    )
    for name, (own, baseline) in (f"Mean of {len(ratios)}", ratios.mean(0)), ("Least", ratios.min(0)):
        yield f"| {name} | {own:.3%} | {baseline:.3%} |"


def best_found(seed: int) -> Iterator[str]:
    yield header("Best-found front", "Seconds", "Hypervolume", "First cycle", "Left for exact timing")
    for path in sorted(REFERENCE.glob("*.best-found.csv")):
        name = path.name.split(".")[0]
        shop = remanopt.read(REFERENCE / f"{name}.json")
        front = [(float(row["makespan"]), float(row["energy"])) for row in rows_of(path)]
        for seconds in 10, 60:
            results = with_baseline(shop, "imoabc", seconds, seed)
            own, baseline = (hypervolume_ratio(result.front.objectives, front) for result in results)
            yield f"| {name} | {seconds} | {own:.3%} | {baseline:.3%} | {timing_loss(results[0]):.2%} |"


def timing_loss(result: Result) -> float:
    """The most that exact timing of a point's order saves, over the front's energy range."""
    grid = result.shop.grid
    decoder = Decoder(grid, result.rules.switching)
    starts = (np.nan_to_num(point.start * grid.time_scale).round().astype(np.int64) for point in result.front)
    plans = [Plan.of(grid, start, result.rules.switching) for start in starts]
    savings = [plan.avoidable - decoder.exact(plan.order).curve.at(plan.makespan) for plan in plans]
    return max(savings) / max(1, plans[0].avoidable - plans[-1].avoidable)


def ends(seed: int) -> Iterator[str]:
    yield header("auto, 60 s", "Fastest end", "Thriftiest end", "First cycle", "Makespan bound")
    for row in rows_of(REFERENCE / "ends.csv"):
        stored = np.array([row["least_makespan"], row["least_makespan_at_energy_floor"]], dtype=float)
        result, baseline = with_baseline(
            remanopt.read(REFERENCE / f"{row['instance']}.json"), "auto", 60, seed
        )
        assert result.front[-1].energy == result.energy_floor
        own, first = (each.front.objectives[[0, -1], 0] for each in (result, baseline))
        cells = [
            f"{makespan:.0f} ({makespan / known - 1:+.2%})"
            for makespan, known in zip(own, stored, strict=True)
        ]
        cells += [", ".join(f"{gap:+.2%}" for gap in first / stored - 1), f"{result.bound[0][0]:.0f}"]
        yield f"| {row['instance']} | {' | '.join(cells)} |"


def taillard(seed: int) -> Iterator[str]:
    yield header("Instances", "Seconds each", "Over the best known", "First cycle")
    for first, last, seconds in TAILLARD_GROUPS:
        gaps = [
            [
                r.front[0].makespan / BEST_KNOWN[name] - 1
                for r in with_baseline(remanopt.read(name), "imoabc", seconds, seed)
            ]
            for name in (f"ta{number:03}" for number in range(first, last + 1))
        ]
        own, baseline = map(mean, zip(*gaps, strict=True))
        yield f"| ta{first:03}-{last:03} | {seconds} | {own:.3%} | {baseline:.3%} |"


PARTS: dict[str, Callable[[int], Iterator[str]]] = {
    "exact": exact,
    "best-found": best_found,
    "ends": ends,
    "taillard": taillard,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", default=list(PARTS), help=", ".join(PARTS))
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    remanopt.solve(remanopt.generate(20, 3), iterations=2)  # compiles every kernel
    for part in arguments.parts:
        for line in (*PARTS[part](arguments.seed), ""):
            print(line, flush=True)
