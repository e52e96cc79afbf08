"""The food sources between the ends, and their employed bees."""

import numpy as np

from remanopt.heuristics.imoabc.hive import Hive, Rng, log_uniform, state_from
from remanopt.heuristics.operators.blocks import Blocks, Cut
from remanopt.heuristics.operators.greedy import BEST, Aim, Stride, iterated_greedy
from remanopt.heuristics.operators.routes import Group, Routes
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.timing.decoder import Timing

_TEMPERATURE = 0.06  # of a mean operation's time
_LATENESS = 4.0  # the cost of a step that not even idling can make up for, against one that it can
_TIGHT = 4  # in mean operation times above an order's least makespan: where lateness is a risk
_FREE_BLOCKS = 16  # that stand for a machine whose gaps cost nothing


class FoodSource:
    """A makespan to work at. Its order is the archive's best there."""

    def __init__(self, hive: Hive, elite: Archive, rng: Rng) -> None:
        self.makespan, self.trials = hive.pick_makespan(elite, rng), 0

    def visit(self, hive: Hive, elite: Archive, rng: Rng) -> list[Timing]:
        """Borrow each line's switch-offs from a longer, thriftier schedule, and reorder to make them fit."""
        timing = hive.timing_at(elite, self.makespan)
        reach = hive.mean_time * log_uniform(rng, 0.3, 6)
        longer = [self.makespan + int(reach * rng.random()) for _ in timing.lines]
        switch_offs = timing.switch_offs(longer)
        lines = [_cuts(hive, line, switch_offs) for line in hive.lines if switch_offs.keys() >= set(line)]
        is_tight = self.makespan <= timing.curve.first + _TIGHT * hive.mean_time or len(lines) < len(
            hive.lines
        )
        groups = [Group(line, [], _LATENESS) for line in hive.lines if is_tight]
        pace = hive.mean_time / hive.coarseness
        target = int(self.makespan / hive.coarseness - pace * rng.random())
        aim = Aim(Routes.of(hive.time, groups), Blocks.of(hive.time, lines), 0.0, target, pace)
        insertions = 1 + hive.work // (aim.routes.heads.size + 2 * hive.cells + 500)
        stride = Stride(
            hive.products, hive.colony.removed, _TEMPERATURE * hive.colony.temperature * pace, insertions
        )
        orders = np.tile(timing.order, (3, 1))
        iterated_greedy(aim, orders, stride, state_from(rng), hive.budget.flag)
        return [hive.decode(orders[BEST], timing.patterns_at(longer))]


def _cuts(hive: Hive, line: list[int], switch_offs: dict[int, list[int]]) -> list[Cut]:
    length = 1 + hive.products // _FREE_BLOCKS
    stations = [
        Cut(station, switch_offs[station], int(hive.least_off[station]) // hive.coarseness)
        if hive.idle_power[station]
        else Cut(station, range(length, hive.products, length), 0)
        for station in line[1:-1]
    ]
    return [Cut(line[0], [], 0), *stations, Cut(line[-1], [], 0)]
