"""The run of a line shop, as the methods for general shops see it."""

from dataclasses import dataclass, replace
from typing import Any, cast

from remanopt.instances.grid import Ints
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.archive import Archive, Source
from remanopt.schedules.search.context import GeneralSearch, Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.general_plan import GeneralPlan


def general_view(search: Search[Any, Any]) -> GeneralSearch:
    """The same search, on the general grid. Both archives are one, each with its own kind of plan."""
    problem = search.problem
    assert problem is not None
    if search.grid is problem.general_grid:
        return search
    return replace(search, grid=problem.general_grid, archive=_GeneralArchive(search.archive, problem))


@dataclass(frozen=True)
class _Translated:
    source: Source[Any]
    problem: Problem
    to_general: bool

    @property
    def curve(self) -> Curve:
        return self.source.curve

    @property
    def order(self) -> Ints | None:
        return self.source.order

    def plan_at(self, makespan: int) -> Any:
        plan = self.source.plan_at(makespan)
        return self.problem.general_plan(plan) if self.to_general else self.problem.own_plan(plan)


class _GeneralArchive(Archive[GeneralPlan]):
    def __init__(self, archive: Archive[Any], problem: Problem) -> None:
        self._archive, self._problem = archive, problem

    @property
    def curve(self) -> Curve:
        return self._archive.curve

    @property
    def bound(self) -> Curve:
        return self._archive.bound

    @property
    def sources(self) -> list[Source[GeneralPlan]]:
        return [_Translated(source, self._problem, True) for source in self._archive.sources]

    def source_at(self, makespan: int) -> Source[GeneralPlan]:
        return _Translated(self._archive.source_at(makespan), self._problem, True)

    def offer(self, source: Source[GeneralPlan]) -> bool:
        if source.curve.under(self.curve) is None:
            return False
        if isinstance(source, GeneralPlan):
            return self._archive.offer(cast("Source[Any]", self._problem.own_plan(source)))
        return self._archive.offer(_Translated(source, self._problem, False))

    def raise_bound(self, bound: Curve) -> None:
        self._archive.raise_bound(bound)

    def copy(self) -> Archive[GeneralPlan]:
        return _GeneralArchive(self._archive.copy(), self._problem)
