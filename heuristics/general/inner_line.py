"""A line shop inside a general one, whose fast colony searches the orders that all machines share."""

from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from remanopt.heuristics import imoabc
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.instances.grid import Grid, Ints
from remanopt.instances.line_routes import LineView, line_view, with_options
from remanopt.schedules.features import Feature
from remanopt.schedules.search.archive import Archive, Source
from remanopt.schedules.search.context import GeneralSearch, Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.general_grid import GeneralGrid
from remanopt.schedules.search.general_plan import GeneralPlan
from remanopt.schedules.search.line_grid import grid_under

SUPPORTS = imoabc.SUPPORTS | Feature.FREE_SEQUENCING | Feature.ROUTES | Feature.FINER_GRID | Feature.HORIZON
_LEAST_PRODUCTS = 6  # with fewer, the other bees reach every order


@dataclass(frozen=True)
class InnerLine:
    """With `option` for each operation, the routes are those of `view`. `grid` counts as `outer` does."""

    outer: GeneralGrid
    option: Ints
    view: LineView
    grid: Grid

    @classmethod
    def of(cls, search: GeneralSearch) -> "InnerLine | None":
        """The line shop of the fastest options, or else of the first ones, if there is one."""
        outer, problem = search.grid, search.problem
        if problem is None or problem.features not in SUPPORTS or outer.product_count < _LEAST_PRODUCTS:
            return None
        first = outer.first_option[:-1]
        for option in (np.lexsort((outer.time, outer.operation))[first], first):
            if view := line_view(with_options(problem.general_shop, (option - first).tolist())):
                return cls(outer, option, view, _grid(outer, option, view))
        return None

    def cycles(self, search: GeneralSearch, colony: Colony) -> Generator[bool, None, None]:
        """Run the line colony for a cycle at each step, and say whether that improved the outer archive."""
        from remanopt.heuristics.imoabc import method

        rules = replace(search.rules, sequencing="permutation")
        inner = Search(
            self.grid, rules, Archive(), search.budget, search.seed, search.jobs, orders=search.orders
        )
        offered: list[Source] = []
        with closing(method.cycles(inner, colony)) as running:
            for _ in running:
                new = [
                    source for source in inner.archive.sources if not any(source is old for old in offered)
                ]
                offered = inner.archive.sources
                lifted = (_Lifted(self, source, self._lift(source.curve)) for source in new)
                yield sum(map(search.archive.offer, lifted)) > 0

    def _lift(self, curve: Curve) -> Curve:
        """The curve above the outer floor, and flat from the horizon on."""
        lifted = curve.plus(Curve.stairs([(0, self.grid.floor - self.outer.floor)]))
        return lifted.upper(Curve.stairs([(0, lifted.at(self.outer.latest))]))


@dataclass(frozen=True)
class _Lifted:
    line: InnerLine
    source: Source
    curve: Curve

    @property
    def order(self) -> Ints | None:
        return self.source.order

    def plan_at(self, makespan: int) -> GeneralPlan:
        line = self.line
        start = self.source.plan_at(min(makespan, line.outer.latest)).start
        return GeneralPlan.of(line.outer, start[line.view.rows, line.view.columns], line.option)


def _grid(outer: GeneralGrid, option: Ints, view: LineView) -> Grid:
    """The view's own grid may be coarser, since it lacks the other options."""
    shape, machine = view.shop.grid, outer.machine[option]
    time = np.zeros_like(shape.time)
    time[view.rows, view.columns] = outer.time[option]
    constants = np.zeros((3, len(time)), dtype=np.int64)
    constants[:, view.rows] = np.array([outer.idle_power, outer.cycle, outer.cycle_time])[:, machine]
    floor = int(outer.time[option] @ outer.power[option] + constants[1].sum())
    for array in (time, constants):
        array.flags.writeable = False  # as in every line grid, so that the same compiled kernels serve
    (idle_power, cycle, cycle_time), energy_scale = constants, outer.time_scale * outer.power_scale
    grid = Grid(time, idle_power, cycle, cycle_time, floor, shape.lines, outer.time_scale, energy_scale)
    return grid_under(grid, outer.rules)
