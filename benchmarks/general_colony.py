"""How close the general colony comes to known fronts, and how large a shop it takes.

    python benchmarks/general_colony.py [cases] [free] [spare] [patience] [scale] [--seconds S] [--seed N]

Each part has its own time, unless --seconds is given. Where there is no exact front, the baseline is the line
shop without the spare machine (spare), a run 60 times as long (patience), or the first cycle (scale).
"""

import argparse
import json
import multiprocessing
import resource
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from statistics import mean
from typing import Any

import numpy as np
from colony_quality import header
from exact_fronts import cases
from general_fronts import CASES

import remanopt
from remanopt.instances.general import Chain, GeneralMachine, GeneralShop
from remanopt.instances.line_routes import as_general
from remanopt.instances.shop import Shop
from remanopt.validation.indicators import hypervolume_ratio

Options = argparse.Namespace
_QUARTER_HOURS = 7 * 96


def front(shop: Any, options: Options, seconds: float, method: str = "imoabc", **keywords: Any) -> Any:
    limits = {"time_limit": seconds, "seed": options.seed, "jobs": options.jobs, "points": "all"}
    return remanopt.solve(shop, method, **limits | keywords).front.objectives


def general_cases(options: Options) -> Iterator[str]:
    seconds, ratios = options.seconds or 3, []
    yield header("Case", f"Hypervolume of the exact front, {seconds:g} s")
    for case in json.loads(CASES.read_text()):
        if case["front"] and not case["instance"].startswith("line-"):
            shop = remanopt.read(CASES.parent / f"{case['instance']}.json")
            found = front(shop, options, seconds, objectives=case["objectives"], **case["rules"])
            ratios.append(hypervolume_ratio(found, case["front"]))
            yield f"| {case['instance']} | {ratios[-1]:.2%} |"
    yield f"| Mean | {mean(ratios):.2%} |"


def free_fronts(options: Options) -> Iterator[str]:
    seconds = options.seconds or 2
    yield header("Free sequencing", f"Hypervolume of the exact front, {seconds:g} s")
    for case in cases(["*"]):
        if case.rules.sequencing == "free":
            found = front(case.shop, options, seconds, sequencing="free")
            yield f"| {case.name} | {hypervolume_ratio(found, case.front):.2%} |"


def with_spare(line_shop: Shop) -> GeneralShop:
    """Every line's first station may also use one more machine, which takes twice the time."""
    shop = as_general(line_shop)

    def widened(chain: Chain) -> Chain:
        own = chain[0][0]
        return [[own, replace(own, machine="spare", time=2 * own.time)], *chain[1:]]

    products = [
        replace(p, lines={name: widened(chain) for name, chain in p.lines.items()}) for p in shop.products
    ]
    return replace(
        shop, machines=[*shop.machines, GeneralMachine("spare", 35, 35, 50, 35, 50)], products=products
    )


def spare(options: Options) -> Iterator[str]:
    seconds = options.seconds or 60
    yield header("Shop", f"With a spare machine over without, {options.method}, {seconds:g} s")
    for number in range(1, options.shops + 1):
        shop = remanopt.generate(20, 3, number)
        found, own = (
            front(with_spare(shop), options, seconds, options.method),
            front(shop, options, seconds, "auto"),
        )
        yield f"| {shop.name} | {hypervolume_ratio(found, own):.1%} |"


def patience(options: Options) -> Iterator[str]:
    seconds = options.seconds or 10
    yield header("Shop", f"{seconds:g} s over {options.longer * seconds:g} s")
    for number in range(1, options.shops + 1):
        shop = remanopt.generate(20, 3, number, features="parallel")
        short, long = (
            front(shop, options, factor * seconds, options.method) for factor in (1, options.longer)
        )
        yield f"| {shop.name} | {hypervolume_ratio(short, long):.1%} |"


def large_shop(products: int) -> GeneralShop:
    """Every feature on about 40 machines and 33 operations a product, and a week's count of price steps."""
    shop = as_general(remanopt.generate(products, 7, 1, stations=(4, 4), features="all"))
    steps, rng = np.arange(_QUARTER_HOURS), np.random.default_rng(1)
    prices = np.round(0.1 + 0.08 * np.sin(2 * np.pi * steps / 96) + rng.normal(0, 0.02, len(steps)), 3)
    begins = steps * int(shop.horizon or 0) // _QUARTER_HOURS
    return replace(shop, prices=list(zip(begins.tolist(), prices.tolist(), strict=True)))


def large_run(products: int, seconds: float, options: Options) -> str:
    """One row, from a process of its own so that the peak memory is this run's."""
    shop, began = large_shop(products), time.monotonic()
    result = remanopt.solve(shop, options.method, time_limit=seconds, seed=options.seed, jobs=options.jobs)
    taken, megabytes = time.monotonic() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    found = result.front.objectives
    first = front(shop, options, 600, iterations=1, points=None)
    ratio = hypervolume_ratio(first, np.concatenate([found, first]))
    size = sum(len(product.operations) for product in shop.products)
    figures = f"{seconds:g} | {taken:.1f} | {megabytes:.0f} | {len(found)} | {ratio:.0%}"
    return f"| {size} | {len(shop.machines)} | {figures} |"


def scale(options: Options) -> Iterator[str]:
    yield header(
        "Operations", "Machines", "Limit, s", "Taken, s", "Peak, MB", "Points", "First cycle's hypervolume"
    )
    for products, seconds in (61, 5), (61, 60), (610, 120):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            yield process.submit(
                large_run, products, min(seconds, options.seconds or seconds), options
            ).result()


PARTS: dict[str, Callable[[Options], Iterator[str]]] = {
    "cases": general_cases,
    "free": free_fronts,
    "spare": spare,
    "patience": patience,
    "scale": scale,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", default=list(PARTS), help=", ".join(PARTS))
    parser.add_argument("--seconds", type=float)
    parser.add_argument("--method", default="auto", help="for spare, patience and scale")
    parser.add_argument("--shops", type=int, default=1, help="for spare and patience")
    parser.add_argument("--longer", type=float, default=60, help="for patience")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parser.parse_args()
    remanopt.solve(with_spare(remanopt.generate(20, 3)), "imoabc", iterations=2)  # compiles the kernels
    for part in arguments.parts:
        for line in (*PARTS[part](arguments), ""):
            print(line, flush=True)
