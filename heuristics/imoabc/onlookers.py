"""Onlookers: each picks a point of the archive and tries to lower it."""

import numpy as np

from remanopt.heuristics.imoabc.hive import Hive, Rng, log_uniform, state_from
from remanopt.heuristics.operators.annealing import Walk, anneal
from remanopt.heuristics.operators.greedy import BEST
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.timing.decoder import Timing

_NEIGHBOUR_SHARE = 0.3  # of flights that start from the order of another point


def onlooker_count(hive: Hive, rng: Rng) -> int:
    """On a large shop a flight tries few of an order's neighbours and seldom pays, so most stay at home."""
    return int(hive.colony.onlookers * min(1, _moves(hive) / hive.products**2) + rng.random())


def _moves(hive: Hive) -> int:
    return 1 + hive.work // (5 * hive.cells + 250)


def look(hive: Hive, elite: Archive, rng: Rng) -> list[Timing]:
    """Anneal an order and its switch-offs at one makespan."""
    makespan = hive.pick_makespan(elite, rng)
    other = int(rng.integers(elite.curve.first, elite.curve.last + 1))
    start = hive.timing_at(elite, other if rng.random() < _NEIGHBOUR_SHARE else makespan)
    walk = Walk(
        orders=np.tile(start.order, (3, 1)),
        patterns=np.tile(start.patterns_at([makespan] * len(start.lines)), (3, 1, 1)),
        costs=np.zeros((3, len(start.lines))),
        makespan=makespan,
        penalty=log_uniform(rng, 4, 40) * hive.mean_idle_power,
    )
    temperature = hive.colony.temperature * log_uniform(rng, 0.03, 1) * hive.mean_idle_power * hive.mean_time
    chains, workspace, _ = hive.decoder.space
    anneal(chains, workspace.transport, walk, temperature, _moves(hive), state_from(rng), hive.budget.flag)
    return [start, hive.decode(walk.orders[BEST], walk.patterns[BEST])]
