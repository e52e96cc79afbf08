"""The bees of either end of the front: the least makespan, with gaps or without any."""

from collections.abc import Generator

import numpy as np

from remanopt.heuristics.imoabc.hive import Bee, Hive, Rng, log_uniform, state_from
from remanopt.heuristics.operators.beam import Guide, beam_search
from remanopt.heuristics.operators.blocks import Blocks
from remanopt.heuristics.operators.greedy import BEST, Aim, Stride, iterated_greedy
from remanopt.heuristics.operators.routes import Group, Routes
from remanopt.instances.grid import Ints
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.timing.decoder import Timing

_TEMPERATURE = 0.04  # of a mean operation's time, as Ruiz and Stützle set it
_PATIENCE = 20  # flights without a better order, after which a walk takes up the archive's
_STALLED = 4  # after so many times the cycles that its last move took, an end gets one cycle in so many
_LEAST_TO_SCOUT = 11  # products; below that, walks alone reach every order
_LEAST_NODES_TO_SCOUT = 300  # in the longest line; below that, the other bees make more of the time
_FIRST_WIDTH, _WIDENING = 16, 1.3
_MOST_BEAM_CELLS = 8_000_000
_LAYER_WORK = 50_000  # what a layer costs besides its cells


class End:
    """An end's food source and scouts, and when they fly."""

    def __init__(self, hive: Hive, is_gapless: bool, scouts: int) -> None:
        self.source = EndSource(hive, is_gapless)
        self.scouts = [Scout(hive, is_gapless) for _ in range(scouts) if _scouts_pay(hive)]
        self.makespan = self.cycle = self.moved_in = 0

    def bees(self, elite: Archive) -> list[Bee]:
        """The next cycle's bees. An end that has long stood still leaves most cycles to the rest."""
        self.cycle += 1
        makespan = self.source.elite_makespan(elite)
        if makespan != self.makespan:
            self.makespan, self.moved_in = makespan, self.cycle
        if self.source.is_gapless:
            is_proved = elite.bound.least >= elite.curve.least < elite.bound.at(makespan - 1)
        else:
            is_proved = makespan <= elite.bound.first
        is_stalled = self.cycle > _STALLED * (self.moved_in + 2) and elite.curve.first < elite.curve.last
        if is_proved or (is_stalled and self.cycle % _STALLED):
            return []
        return [self.source.visit, *(scout.fly for scout in self.scouts)]


def _scouts_pay(hive: Hive) -> bool:
    """They do on long lines with many products, and wherever the makespan is all that counts."""
    is_large = hive.products * max(map(len, hive.lines)) >= _LEAST_NODES_TO_SCOUT
    return hive.products >= _LEAST_TO_SCOUT and (is_large or not hive.idle_power.any())


class EndSource:
    """A food source at one end. Its employed bee walks on in every cycle, from NEH at first."""

    def __init__(self, hive: Hive, is_gapless: bool) -> None:
        groups = [
            Group(line, [m for m in line[1:-1] if is_gapless and hive.idle_power[m]], 0)
            for line in hive.lines
        ]
        self.is_gapless = is_gapless
        self.aim = Aim(Routes.of(hive.time, groups), Blocks.of(hive.time, []), 1.0, 0, 0.0)
        self.restart(np.argsort(-hive.time.sum(axis=0), kind="stable"), kept=0)

    def restart(self, order: Ints, kept: int) -> None:
        self.orders, self.kept = np.tile(order.astype(np.int64), (3, 1)), kept
        self.makespan, self.trials = np.inf, 0

    def elite_makespan(self, elite: Archive) -> int:
        return elite.curve.last if self.is_gapless else elite.curve.first

    def visit(self, hive: Hive, elite: Archive, rng: Rng) -> list[Timing]:
        """Walk on. Returns the timing of the best order, if that is better than before."""
        if not elite.curve.is_never and (self.trials > _PATIENCE or not self.kept):
            self.restart(hive.timing_at(elite, self.elite_makespan(elite)).order, hive.products)
        temperature = _TEMPERATURE * hive.colony.temperature * hive.mean_time / hive.coarseness
        insertions = 1 + hive.work // (self.aim.routes.heads.size + 500)
        stride = Stride(self.kept, hive.colony.removed, temperature, insertions)
        makespan = iterated_greedy(self.aim, self.orders, stride, state_from(rng), hive.budget.flag)
        self.kept = hive.products
        if makespan >= self.makespan:
            self.trials += 1
            return []
        self.makespan, self.trials = makespan, 0
        return [hive.decode(self.orders[BEST])]


class Scout:
    """Builds new orders for one end, by ever wider beams. A beam may take many cycles."""

    def __init__(self, hive: Hive, is_gapless: bool) -> None:
        self.source = EndSource(hive, is_gapless)
        self.width = float(_FIRST_WIDTH)
        self.beam: Generator[int, None, Ints | None] | None = None

    def fly(self, hive: Hive, elite: Archive, rng: Rng) -> list[Timing]:
        """Work on the beam. An order that it finds is improved by a short walk."""
        work = 0
        while work < 2 * hive.work and not hive.budget.expired:
            self.beam = self.beam or self._next_beam(hive, elite, rng)
            try:
                work += next(self.beam) + _LAYER_WORK
            except StopIteration as finished:
                self.beam, work = None, work + _LAYER_WORK
                if finished.value is not None:
                    self.source.restart(finished.value, hive.products)
                    return self.source.visit(hive, elite, rng)
        return []

    def _next_beam(self, hive: Hive, elite: Archive, rng: Rng) -> Generator[int, None, Ints | None]:
        """No one guide is best on every shop, so each beam draws its own."""
        routes = self.source.aim.routes
        ceiling = int(self.source.elite_makespan(elite) / hive.coarseness * rng.uniform(1, 1.003))
        if self.source.is_gapless:
            guide = Guide(ceiling, log_uniform(rng, 0.03, 0.3), rng.uniform(0.3, 0.7))
        else:
            guide = Guide(ceiling, log_uniform(rng, 0.03, 1.5), rng.uniform(0, 0.1))
        widest = 1 + _MOST_BEAM_CELLS // (3 * hive.products + 4 * len(routes.heads))
        self.width = min(self.width * _WIDENING, widest)
        return beam_search(routes, int(self.width), guide)
