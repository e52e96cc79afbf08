"""What the sweep does on each kind of grid: how it begins, and what it makes of a solver's schedule."""

from collections.abc import Iterator
from typing import Protocol

import numpy as np

from remanopt.models import general_segment, reach
from remanopt.models.frame import Frame
from remanopt.models.question import Answer, P, Question
from remanopt.models.segment import is_feasible, segment_of
from remanopt.schedules.search.archive import Source
from remanopt.schedules.search.context import GeneralSearch, Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.earliest import earliest_plan
from remanopt.schedules.search.general_plan import GeneralPlan
from remanopt.schedules.search.plan import Plan
from remanopt.schedules.timing.decoder import Decoder


class Plans(Protocol[P]):
    most_first: int  # no point of the front has a larger first objective
    joins_stairs: bool  # whether points in a straight row are best asked about at once

    def begin(self) -> None:
        """Give the archive what is known without a solver."""

    def plan_of(self, answer: Answer) -> P | None:
        """The answer's schedule, unless it is plainly infeasible."""

    def relatives(self, plan: P) -> Iterator[Source[P]]:
        """Other schedules that follow from a feasible one."""


class LinePlans:
    joins_stairs = False  # its curves come in straight pieces

    def __init__(self, search: Search) -> None:
        self.search, self.most_first = search, search.grid.horizon
        self.decoder = Decoder(search.grid, search.rules.switching)

    def begin(self) -> None:
        """A curve that reaches the floor, and a bound that leaves every operation room."""
        search, grid, archive = self.search, self.search.grid, self.search.archive
        frame = Frame(grid, search.rules, Question("makespan", 0, grid.horizon))
        archive.raise_bound(Curve.stairs([(frame.least_makespan, 0)]))
        if archive.curve.is_never or archive.curve.least:
            for order in search.orders or [np.arange(grid.product_count)]:
                archive.offer(earliest_plan(grid, order, search.rules.switching))
                archive.offer(self.decoder.fast(order, search.budget))

    def plan_of(self, answer: Answer) -> Plan | None:
        assert answer.start is not None
        plan = Plan.of(self.search.grid, answer.start, self.search.rules.switching)
        return plan if is_feasible(plan, self.search.rules) else None

    def relatives(self, plan: Plan) -> Iterator[Source[Plan]]:
        """The curve of its order if it has one, and the segment through it."""
        budget = self.search.budget
        if plan.order is not None and not budget.expired:
            yield self.decoder.fast(plan.order, budget)
        if not budget.expired and (segment := segment_of(plan, self.search.rules.switching, budget)):
            yield segment


class GeneralPlans:
    """Only the solver knows a user's constraints, so under them no schedule comes from anywhere else."""

    def __init__(self, search: GeneralSearch) -> None:
        self.search, self.is_constrained = search, reach.is_constrained(search)
        self.most_first = reach.most_first(search.grid, reach.last_end(search.grid, self.is_constrained))
        self.joins_stairs = search.grid.objectives.second == "energy"

    def begin(self) -> None:
        pass

    def plan_of(self, answer: Answer) -> GeneralPlan:
        """The run's archive passes it through the checker."""
        assert answer.start is not None and answer.option is not None
        return GeneralPlan.of(self.search.grid, answer.start, answer.option)

    def relatives(self, plan: GeneralPlan) -> Iterator[Source[GeneralPlan]]:
        problem = self.search.problem
        if problem and problem.features in general_segment.SUPPORTS:
            yield from general_segment.neighbours(plan, self.search)
