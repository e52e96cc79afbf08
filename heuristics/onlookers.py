"""Onlookers: each picks a point of the archive and tries to lower it."""

import numpy as np

from remanopt.heuristics.annealing import BEST, TRIAL, Walk, anneal
from remanopt.heuristics.colony import Colony
from remanopt.heuristics.hive import Hive, log_uniform
from remanopt.schedules.archive import Archive
from remanopt.schedules.decoder import Effort, Timing
from remanopt.schedules.randomness import random_state
from remanopt.schedules.transport import zone_lists

_WORK = 2_000_000  # cells priced in one flight: about 10 ms
_FASTEST_SHARE = 0.15
_NEIGHBOUR_SHARE = 0.3


def pick_makespan(archive: Archive, rng: np.random.Generator) -> int:
    """A makespan at which the archive is above the floor, or its only one. The fastest is favoured."""
    first, last = archive.curve.first, archive.curve.last
    return first if first == last or rng.random() < _FASTEST_SHARE else int(rng.integers(first, last))


def timing_at(hive: Hive, archive: Archive, makespan: int) -> Timing:
    """The archive's best timing there, or for a schedule that came from elsewhere, that of its order."""
    source = archive.source_at(makespan)
    if isinstance(source, Timing):
        return source
    order = source.order
    if order is None:
        order = np.argsort(source.plan_at(makespan).start.sum(axis=0), kind="stable")
    return hive.decode(order)


def look(hive: Hive, archive: Archive, colony: Colony, rng: np.random.Generator) -> list[Timing]:
    makespan = pick_makespan(archive, rng)
    other = int(rng.integers(archive.curve.first, archive.curve.last + 1))
    start = timing_at(hive, archive, other if rng.random() < _NEIGHBOUR_SHARE else makespan)
    chains, bench, _ = hive.decoder.space
    lines = len(start.lines)
    walk = Walk(
        orders=np.tile(start.order, (3, 1)),
        patterns=zone_lists(3, lines, bench.patterns.shape[1]),
        costs=np.zeros((3, lines)),
        makespan=makespan,
        penalty=log_uniform(rng, 4, 40) * hive.idle_energy / hive.operation_time,
    )
    for line, timing in enumerate(start.lines):
        if not timing.is_swept(makespan):
            walk.patterns[TRIAL, line] = timing.pattern_at(makespan)
    temperature = colony.temperature * log_uniform(rng, 0.02, 0.6) * hive.idle_energy
    moves = max(4 * len(start.order), _WORK // (hive.cells + 50))
    state = random_state(int(rng.integers(2**63)))
    anneal(chains, bench.transport, walk, temperature, moves, state, hive.budget.flag)
    return [start, hive.decode(walk.orders[BEST], walk.patterns[BEST])]


def polish(hive: Hive, archive: Archive, rng: np.random.Generator) -> list[Timing]:
    """Time one of the archive's orders more thoroughly, where it is the best."""
    makespan = pick_makespan(archive, rng)
    timing = timing_at(hive, archive, makespan)
    effort = Effort(samples=2, kicks=16, subproblems=16 * hive.effort.subproblems)
    window = archive.stretch_at(makespan)
    return [hive.decoder.refine(timing, effort, hive.budget, window, int(rng.integers(2**63)))]
