"""Onlookers: each picks a point of the archive and tries to lower it."""

import numpy as np

from remanopt.heuristics.imoabc.hive import Hive, Rng, log_uniform, pick_makespan, state_from
from remanopt.heuristics.operators.annealing import Walk, anneal
from remanopt.heuristics.operators.greedy import BEST
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.timing.decoder import Effort, Timing

_NEIGHBOUR_SHARE = 0.3  # of flights that start from the order of another point


def onlooker_count(hive: Hive, rng: Rng) -> int:
    """On a large shop a flight tries few of an order's neighbours and seldom pays, so most stay at home."""
    return int(hive.colony.onlookers * min(1, _moves(hive) / hive.products**2) + rng.random())


def _moves(hive: Hive) -> int:
    return 1 + hive.work // (5 * hive.cells + 250)


def look(hive: Hive, elite: Archive, rng: Rng) -> list[Timing]:
    """Anneal an order and its switch-offs at one makespan."""
    makespan = pick_makespan(elite, rng)
    other = int(rng.integers(elite.curve.first, elite.curve.last + 1))
    start = hive.timing_at(elite, other if rng.random() < _NEIGHBOUR_SHARE else makespan)
    walk = Walk(
        orders=np.tile(start.order, (3, 1)),
        patterns=np.tile(start.patterns_at([makespan] * len(hive.lines)), (3, 1, 1)),
        costs=np.zeros((3, len(hive.lines))),
        makespan=makespan,
        penalty=log_uniform(rng, 4, 40) * hive.mean_idle_power,
    )
    temperature = hive.colony.temperature * log_uniform(rng, 0.03, 1) * hive.mean_idle_power * hive.mean_time
    chains, bench, _ = hive.decoder.space
    anneal(chains, bench.transport, walk, temperature, _moves(hive), state_from(rng), hive.budget.flag)
    return [start, hive.decode(walk.orders[BEST], walk.patterns[BEST])]


def polish(hive: Hive, elite: Archive, rng: Rng) -> list[Timing]:
    """Time one of the archive's orders more thoroughly, where it is the best."""
    makespan = pick_makespan(elite, rng)
    effort = Effort(samples=2, kicks=8, subproblems=8 * hive.effort.subproblems)
    timing, seed = hive.timing_at(elite, makespan), int(rng.integers(2**63))
    return [hive.decoder.refine(timing, effort, hive.budget, elite.stretch_at(makespan), seed)]
