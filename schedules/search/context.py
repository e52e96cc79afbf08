"""What every method is given. A method is a function of a `Search` that fills its archive."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Generic

from typing_extensions import TypeVar

from remanopt.common.budget import Budget
from remanopt.common.errors import warn
from remanopt.instances.grid import Grid, Ints
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.archive import Archive, P
from remanopt.schedules.search.general_grid import GeneralGrid
from remanopt.schedules.search.general_plan import GeneralPlan
from remanopt.schedules.search.proofs import Proofs

G = TypeVar("G", default=Grid)


@dataclass(frozen=True)
class Search(Generic[G, P]):
    """One run. `points` is how many points will be kept, or None for all; `orders` are starting orders.

    Where there are `proofs`, branch and bound goes on from them and keeps them up to date.
    """

    grid: G
    rules: Rules = field(default_factory=Rules)
    archive: Archive[P] = field(default_factory=Archive)
    budget: Budget = field(default_factory=Budget)
    seed: int = 1
    jobs: int = 1
    iterations: int | None = None
    points: int | None = None
    orders: tuple[Ints, ...] = ()
    warn: Callable[[str], None] = warn
    problem: Problem | None = None
    proofs: Proofs | None = None

    @property
    def is_settled(self) -> bool:
        """Whether every point that will be kept is proved."""
        return self.archive.is_settled(self.points)

    @property
    def is_over(self) -> bool:
        return self.budget.expired or self.is_settled

    @contextmanager
    def during(self, seconds: float) -> Iterator[Search[G, P]]:
        """The same search, for at most `seconds`."""
        with self.budget.share(seconds) as share:
            yield replace(self, budget=share)


GeneralSearch = Search[GeneralGrid, GeneralPlan]
