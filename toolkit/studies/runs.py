"""One run of one algorithm on one instance: the task that studies hand to a batch."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from remanopt.engine.checked_archive import objection
from remanopt.heuristics import nsga2
from remanopt.heuristics.imoabc import method as imoabc
from remanopt.heuristics.paper import method as paper
from remanopt.heuristics.paper.decoder import AnnealingDecoder
from remanopt.instances.generator import generate
from remanopt.instances.shop import Shop
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.plan import Plan
from remanopt.studies.design import Design, Size

PAPER = "imoabc-paper"
NSGA2 = "nsga2-paper"  # with the paper's decoder
NSGA2_CURVE = "nsga2"
IMOABC = "imoabc"
VARIANTS = {"NI+DU": PAPER, "RI+DU": "imoabc-ri-du", "NI+SU": "imoabc-ni-su", "RI+SU": "imoabc-ri-su"}


@dataclass(frozen=True)
class Trial:
    """`instance` is the generator's seed, and `seed` the algorithm's."""

    algorithm: str
    size: Size
    instance: int
    seed: int
    iterations: int

    def __str__(self) -> str:
        products, lines = self.size
        return f"{self.algorithm}-{products}x{lines}-{self.instance}-seed{self.seed}-{self.iterations}"


@dataclass(frozen=True)
class Record:
    """What a run found, as checked (makespan, energy) pairs, and what it took.

    With the paper's decoder, `unswitched` holds each point's energy when its order is decoded again under
    the `energy` strategy.
    """

    front: list[tuple[float, float]]
    unswitched: list[float]
    floor: float
    cpu_seconds: float
    orders_tried: int | None


def repeats(algorithm: str, size: Size, design: Design, instance: int = 1) -> list[Trial]:
    """The runs of an algorithm on one instance."""
    return [Trial(algorithm, size, instance, seed, design.iterations) for seed in range(1, design.runs + 1)]


def shop_of(size: Size, instance: int) -> Shop:
    return generate(size.products, size.lines, seed=instance)


def perform(run: Trial) -> Record:
    """Run on one core, and check every point."""
    _warm_up(run.algorithm)
    shop = shop_of(run.size, run.instance)
    rules = Rules(switching=run.algorithm not in ("null", "energy"))
    search = Search(shop.grid, rules, seed=run.seed, iterations=run.iterations)
    began = time.process_time()
    tried = _ALGORITHMS[run.algorithm](search)
    seconds = time.process_time() - began

    makespans = search.archive.curve.points().tolist()
    sources = [search.archive.source_at(makespan) for makespan in makespans]
    front = [
        _checked(shop, rules, s.plan_at(makespan)) for s, makespan in zip(sources, makespans, strict=True)
    ]
    unswitched = []
    if run.algorithm in (PAPER, NSGA2):
        decoder = AnnealingDecoder(shop.grid, switching=False, strategy="energy", seed=run.seed)
        again = [decoder.decode(source.order) for source in sources if source.order is not None]
        unswitched = [_checked(shop, Rules(switching=False), one.plan_at(one.makespan))[1] for one in again]
    return Record(front, unswitched, shop.grid.to_energy(0), seconds, tried)


def _checked(shop: Shop, rules: Rules, plan: Plan) -> tuple[float, float]:
    if fault := objection(Problem(shop, rules), plan):
        raise RuntimeError(f"a schedule failed the check: {fault}")
    return shop.grid.to_time(plan.makespan), shop.grid.to_energy(plan.avoidable)


@cache
def _warm_up(algorithm: str) -> None:
    """Import and compile before the clock starts."""
    _ALGORITHMS[algorithm](Search(shop_of(Size(8, 2), 1).grid, iterations=2))


def _random_order(search: Search, strategy: str) -> int:
    order = np.random.default_rng(search.seed).permutation(search.grid.product_count)
    decoder = AnnealingDecoder(search.grid, search.rules.switching, strategy, search.seed)
    search.archive.offer(decoder.decode(order))
    return 1


_ALGORITHMS: dict[str, Callable[[Search], int | None]] = {
    "null": partial(_random_order, strategy="null"),
    "energy": partial(_random_order, strategy="energy"),
    "on-off": partial(_random_order, strategy="on-off"),
    PAPER: paper.run,
    VARIANTS["RI+DU"]: partial(paper.run, variant=paper.Variant(neh_start=False)),
    VARIANTS["NI+SU"]: partial(paper.run, variant=paper.Variant(different_moves=False)),
    VARIANTS["RI+SU"]: partial(paper.run, variant=paper.Variant(neh_start=False, different_moves=False)),
    NSGA2: partial(nsga2.run, decoder="paper"),
    NSGA2_CURVE: nsga2.run,
    IMOABC: imoabc.run,
}
