"""What a run is asked to do, and how that is recorded in its result."""

import math
import platform
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from remanopt.common.version import __version__
from remanopt.engine.certifying import Certificate
from remanopt.engine.progress import Progress
from remanopt.instances.grid import Ints
from remanopt.methods import Step
from remanopt.models import reach
from remanopt.schedules.problem import AnyPlan, Problem
from remanopt.schedules.result import Result


class Checkpoints(NamedTuple):
    """Where the front so far is saved now and then, and the most points that it has there."""

    folder: Path
    points: int | None


@dataclass(frozen=True, kw_only=True)
class Request:
    """`started` is on `common.clock`. Without `claims`, nothing is called proved or complete.

    `out` gets the result with its report, and by default the checkpoints too.
    """

    problem: Problem
    method: str
    steps: Sequence[Step]
    started: float
    limit: float
    points: int | None
    iterations: int | None = None
    seed: int = 1
    jobs: int = 1
    orders: tuple[Ints, ...] = ()
    earlier_plans: Sequence[AnyPlan] = ()
    claims: bool = True
    proves_alone: bool = False
    progress: Callable[[Progress], object] | None = None
    out: Path | None = None
    checkpoints: Checkpoints | None = None
    options: Mapping[str, object] = field(default_factory=dict)
    packages: tuple[str, ...] = ()

    @property
    def time_limit(self) -> float | None:
        return self.limit if math.isfinite(self.limit) else None

    def result(self, certificate: Certificate, seconds: float, stopped: str) -> Result:
        settings = {
            "time_limit": self.time_limit,
            "iterations": self.iterations,
            "points": self.points or "all",
            "jobs": self.jobs,
            **self.options,
            **_reach(self.problem),
        }
        return Result(
            self.problem.shop,
            self.problem.rules,
            *certificate,
            method=self.method,
            seed=self.seed,
            seconds=round(seconds, 3),
            stopped=stopped,
            settings=settings,
            versions=_versions(self.packages),
            objectives=self.problem.objectives,
            constrained=self.problem.constraints is not None,
            kept=self.problem.kept,
        )


def _reach(problem: Problem) -> dict[str, float]:
    """A user's constraints could put a schedule at any time, so the result says how far its proofs look."""
    if problem.constraints is None:
        return {}
    grid = problem.general_grid
    return {"ends_by": reach.last_end(grid, constrained=True) / grid.time_scale}


def _versions(packages: tuple[str, ...]) -> dict[str, str]:
    versions = {"remanopt": __version__, "python": platform.python_version()}
    for package in ("numpy", "numba", *packages):
        with suppress(metadata.PackageNotFoundError):
            versions[package] = metadata.version(package)
    return versions
