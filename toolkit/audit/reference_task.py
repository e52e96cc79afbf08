"""One run of `reference` on one instance. It may take place in another process, or on another machine."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from remanopt import methods
from remanopt.audit.proof_keeping import ProofKeeper, keeps_proofs
from remanopt.common import clock
from remanopt.engine import interrupts, resuming, settings
from remanopt.engine.request import Checkpoints, Request
from remanopt.engine.run import Run
from remanopt.models.bnb.proof_file import ProofState
from remanopt.schedules.problem import Problem
from remanopt.schedules.result import Result
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.proofs import Workers

CHECKPOINTS = "unfinished"

_POINTS_BESIDE_A_PROOF = 100  # in a checkpoint; the proof's file has the orders of all


@dataclass(frozen=True, kw_only=True)
class Task:
    """The schedules in `best` have passed the checker. With a `folder`, a run saves as it goes."""

    problem: Problem
    method: str
    seconds: float
    seed: int
    jobs: int
    points: settings.Points
    best: Result | None
    proof: ProofState | None
    folder: Path | None


class Harvest(NamedTuple):
    result: Result
    proof: ProofState | None


def perform(task: Task, workers: Workers | None = None) -> Harvest:
    """Solve from what is stored. `workers` are given the subproblems of hard proofs."""
    _start_numba()
    problem, method = task.problem, methods.find(task.method, {})
    steps = methods.steps_for(task.method, problem, {})
    plans = [problem.plan_of(point) for point in task.best.front] if task.best else []
    points = points_so_far = settings.most_points(task.points, problem)
    keeper = (
        ProofKeeper(problem, task.proof, task.folder, workers) if keeps_proofs(task.method, problem) else None
    )
    if keeper:
        steps = keeper.steps(steps, plans)
        points_so_far = min(points or _POINTS_BESIDE_A_PROOF, _POINTS_BESIDE_A_PROOF)
    request = Request(
        problem=problem,
        method=task.method,
        steps=steps,
        started=clock.now(),
        limit=task.seconds,
        points=points,
        seed=task.seed,
        jobs=task.jobs,
        orders=tuple(resuming.orders_of(plans)),
        earlier_plans=() if keeper else plans,
        proves_alone=method.proves_alone,
        progress=keeper.save_if_due if keeper else None,
        checkpoints=Checkpoints(task.folder / CHECKPOINTS, points_so_far) if task.folder else None,
        packages=method.packages,
    )
    with interrupts.deferred() as interrupt:
        return Harvest(Run(request, interrupt).complete(), keeper.state if keeper else None)


def _start_numba() -> None:
    """A process's first kernel takes a second. Like its imports, that is no part of any instance's time."""
    Curve.never().under(Curve.never())
