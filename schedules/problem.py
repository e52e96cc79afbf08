"""A shop, its rules and its objectives: what is to be solved, and which features that takes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Unpack

import numpy as np

from remanopt.common.errors import InputError, located
from remanopt.instances.general import AnyShop, GeneralShop, require_shop
from remanopt.instances.grid import Grid
from remanopt.instances.line_routes import LineView, as_general, has_line_routes, line_view
from remanopt.instances.shop import Shop
from remanopt.schedules.features import LINE_FEATURES, Feature
from remanopt.schedules.kept import Kept
from remanopt.schedules.objectives import DEFAULT, GivenObjectives, Objectives, objectives_of
from remanopt.schedules.rules import Convention, Rules, Sequencing
from remanopt.schedules.schedule import Schedule
from remanopt.schedules.search.axes import Axes, in_units
from remanopt.schedules.search.general_grid import GeneralGrid
from remanopt.schedules.search.general_gridding import grid_of, time_scale_of
from remanopt.schedules.search.general_plan import GeneralPlan
from remanopt.schedules.search.line_grid import axes_of, grid_under
from remanopt.schedules.search.plan import Plan

AnyPlan = Plan | GeneralPlan
Constraints = Callable[[Any], object]


def rules_of(
    shop: AnyShop,
    sequencing: Sequencing | None = None,
    switching: bool = True,
    **convention: Unpack[Convention],
) -> Rules:
    """The rules that these keywords ask for. By default one order holds on a line shop's routes."""
    if sequencing is None:
        sequencing = "permutation" if has_line_routes(shop) else "free"
    return Rules(sequencing, switching, **convention)


@dataclass(frozen=True, eq=False)
class Problem:
    """Its plans are `Plan`s if a line shop's grid can express it, and else `GeneralPlan`s."""

    shop: AnyShop
    rules: Rules
    objectives: Objectives = DEFAULT
    constraints: Constraints | None = None
    kept: Kept | None = None

    @classmethod
    def of(
        cls,
        shop: AnyShop,
        sequencing: Sequencing | None = None,
        switching: bool = True,
        objectives: GivenObjectives = None,
        **convention: Unpack[Convention],
    ) -> "Problem":
        """The problem that a public function's arguments describe."""
        require_shop(shop)
        return cls(shop, rules_of(shop, sequencing, switching, **convention), objectives_of(shop, objectives))

    def __post_init__(self) -> None:
        if self.constraints is not None and not callable(self.constraints):
            raise InputError(
                f"constraints must be a function of a model, not {type(self.constraints).__name__}"
            )

    @cached_property
    def features(self) -> Feature:
        rules = self.rules
        has = {
            Feature.FREE_SEQUENCING: rules.sequencing == "free",
            Feature.ON_FROM_ZERO: rules.on_from == "zero",
            Feature.ON_UNTIL_MAKESPAN: rules.on_until == "makespan",
            Feature.NO_FIRST_CYCLE: not rules.first_cycle,
            Feature.BASE_POWER: rules.base_power > 0,
            Feature.TARDINESS: self.objectives.first == "tardiness",
            Feature.COST: self.objectives.second == "cost",
            Feature.CONSTRAINTS: self.constraints is not None,
            Feature.KEPT: self.kept is not None,
        }
        if isinstance(self.shop, GeneralShop):
            has |= _shop_features(self.shop, self._routes)
        return Feature(sum(feature.value for feature, is_there in has.items() if is_there))

    @cached_property
    def _routes(self) -> LineView | None:
        return LineView.of(self.shop) if isinstance(self.shop, Shop) else line_view(self.shop)

    @cached_property
    def line(self) -> LineView | None:
        """The line shop with the very same schedules and objectives, if there is one."""
        return self._routes if self.features in LINE_FEATURES else None

    @cached_property
    def line_grid(self) -> Grid:
        """The grid of `line`, which must exist."""
        assert self.line is not None
        least = self._general_grid_at((1, 1)).power_scale if isinstance(self.shop, GeneralShop) else 1
        with located(self.shop.name):
            return grid_under(self.line.shop.grid, self.rules, least)

    @cached_property
    def general_shop(self) -> GeneralShop:
        return as_general(self.shop)

    @cached_property
    def general_grid(self) -> GeneralGrid:
        """It has the same axes as `line_grid`."""
        if self.line is None and isinstance(self.shop, GeneralShop):
            return self._general_grid_at((1, 1))
        grid = self.shop.grid if self.line is None and isinstance(self.shop, Shop) else self.line_grid
        return self._general_grid_at((grid.time_scale, grid.energy_scale // grid.time_scale))

    def _general_grid_at(self, least_scales: tuple[int, int]) -> GeneralGrid:
        with located(self.shop.name):
            return grid_of(self.general_shop, self.rules, self.objectives, self.kept, least_scales)

    @property
    def grid(self) -> Grid | GeneralGrid:
        """The grid of its plans."""
        return self.general_grid if self.line is None else self.line_grid

    @cached_property
    def axes(self) -> Axes:
        return self.general_grid.axes if self.line is None else axes_of(self.line_grid)

    @property
    def energy_floor(self) -> float:
        if self.line is not None:
            return self.line_grid.to_energy(0)
        return in_units(self.general_grid.floor, self.general_grid.energy_unit)

    @cached_property
    def start_shape(self) -> tuple[int, int]:
        """The shape of a schedule's `start`."""
        if isinstance(self.shop, Shop):
            return len(self.shop.machines), len(self.shop.products)
        return len(self.shop.products), max(len(product.operations) for product in self.shop.products)

    def general_plan(self, plan: AnyPlan) -> GeneralPlan:
        if isinstance(plan, GeneralPlan):
            return plan
        assert self.line is not None
        grid = self.general_grid
        return GeneralPlan.of(grid, plan.start[self.line.rows, self.line.columns], grid.first_option[:-1])

    def own_plan(self, plan: AnyPlan) -> AnyPlan:
        """The plan on the grid of this problem's plans."""
        if self.line is None or isinstance(plan, Plan):
            return plan
        start = np.zeros_like(self.line_grid.time)
        start[self.line.rows, self.line.columns] = plan.start
        return Plan.of(self.line_grid, start, self.rules.switching)

    def schedule_of(self, plan: AnyPlan, proved: bool = False) -> Schedule:
        """A plan in the shop's own units and layout."""
        if isinstance(self.shop, Shop) and isinstance(plan, Plan):
            start = np.where(plan.grid.time > 0, plan.start / plan.grid.time_scale, np.nan)
            x, y = plan.point
            return Schedule(self.shop, self.rules, start, self.axes.first(x), self.axes.second(y), proved)
        plan = self.general_plan(plan)
        grid, cells = plan.grid, self._cells
        start, option = np.full(self.start_shape, np.nan), np.full(self.start_shape, -1)
        start[cells], option[cells] = plan.start / grid.time_scale, plan.option - grid.first_option[:-1]
        is_due = any(product.due is not None for product in self.general_shop.products)
        return Schedule(
            self.shop,
            self.rules,
            start,
            makespan=in_units(plan.makespan, grid.energy_unit * grid.power_scale),
            energy=in_units(plan.energy, grid.energy_unit),
            proved=proved,
            option=option if isinstance(self.shop, GeneralShop) else None,
            tardiness=in_units(plan.tardiness, grid.tardiness_unit) if is_due else None,
            cost=in_units(plan.cost, grid.cost_unit) if len(grid.price) else None,
            objectives=self.objectives,
        )

    def plan_of(self, schedule: Schedule) -> AnyPlan:
        """A valid schedule with every start rounded down. All data are whole, so only a cap can break."""
        start = np.floor(np.nan_to_num(schedule.start) * self.grid.time_scale + 1e-3).astype(np.int64)
        if isinstance(self.shop, Shop) and self.line is not None:
            return Plan.of(self.line_grid, start, self.rules.switching)
        option = self.general_grid.first_option[:-1]
        if schedule.option is not None:
            option = option + schedule.option[self._cells]
        return self.own_plan(GeneralPlan.of(self.general_grid, start[self._cells], option))

    @cached_property
    def _cells(self) -> tuple[Any, Any]:
        """Where each operation stands in a schedule's `start`."""
        if isinstance(self.shop, Shop):
            return LineView.of(self.shop)[1:]
        grid = self.general_grid
        return grid.product, np.arange(grid.operation_count) - grid.first_operation[grid.product]


def _shop_features(shop: GeneralShop, line: LineView | None) -> dict[Feature, bool]:
    options = (option for p in shop.products for operation in p.operations for option in operation.options)
    changeovers = (time for m in shop.machines for row in m.changeovers.values() for time in row.values())
    return {
        Feature.ROUTES: line is None,
        Feature.FINER_GRID: line is not None and time_scale_of(shop) != line.shop.grid.time_scale,
        Feature.RELEASES: any(product.release for product in shop.products),
        Feature.HORIZON: shop.horizon is not None,
        Feature.SETUPS: any(option.setup for option in options) or any(changeovers),
        Feature.BREAKS: any(machine.breaks for machine in shop.machines),
        Feature.PEAK_POWER: shop.peak_power is not None,
    }
