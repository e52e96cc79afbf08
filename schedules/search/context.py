"""What every method is given. A method is a function of a `Search` that fills its archive."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from remanopt.common.budget import Budget
from remanopt.common.errors import warn
from remanopt.instances.grid import Grid, Ints
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.archive import Archive


@dataclass(frozen=True)
class Search:
    """One run. `points` is how many points will be kept, or None for all; `orders` are starting orders."""

    grid: Grid
    rules: Rules = field(default_factory=Rules)
    archive: Archive = field(default_factory=Archive)
    budget: Budget = field(default_factory=Budget)
    seed: int = 1
    jobs: int = 1
    iterations: int | None = None
    points: int | None = None
    orders: tuple[Ints, ...] = ()
    warn: Callable[[str], None] = warn

    @property
    def is_settled(self) -> bool:
        """Whether every point that will be kept is proved."""
        return self.archive.is_settled(self.points)

    @property
    def is_over(self) -> bool:
        return self.budget.expired or self.is_settled

    @contextmanager
    def during(self, seconds: float) -> Iterator[Search]:
        """The same search, for at most `seconds`."""
        with self.budget.share(seconds) as share:
            yield replace(self, budget=share)
