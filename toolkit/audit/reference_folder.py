"""One instance's folder: its best front, its open proofs, and what a stopped run has left there."""

import shutil
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from remanopt.audit.proof_keeping import PROOF_NAME
from remanopt.audit.reference_task import CHECKPOINTS, Harvest
from remanopt.common.errors import InputError
from remanopt.engine import saving
from remanopt.models.bnb.proof_file import write_proof
from remanopt.reports.tables import write_front
from remanopt.schedules.problem import Problem
from remanopt.schedules.result import Result
from remanopt.schedules.result_file import RESULT_NAME
from remanopt.validation import library
from remanopt.validation.merging import merge
from remanopt.validation.submissions.reading import submit
from remanopt.validation.submissions.result_claims import scope_of
from remanopt.validation.submissions.verdict import require_valid

Status = Literal["new", "improved", "unchanged", "unreadable", "failed"]


@dataclass(frozen=True)
class Standing:
    """Where one instance stands after its turn.

    Args:
        name: Of its folder.
        status: What this call did to its front, or why there is none.
        folder: Where its result is.
        points: On its front. There are none if no schedule within the horizon is known.
        complete: Whether the whole front is proved.
        seconds: The time of all runs together.
        error: The cause of a failure.
        nodes: How far branch and bound has come in all runs together, if it took part in this one.
        open_subproblems: How many subproblems it has left for the next run.
    """

    name: str
    status: Status
    folder: Path | None = None
    points: int = 0
    complete: bool = False
    seconds: float = 0
    error: str | None = None
    nodes: int = 0
    open_subproblems: int = 0


class ReferenceFolder:
    """Whatever it is given, the stored front and bound only get better."""

    def __init__(self, problem: Problem, path: Path, from_library: bool) -> None:
        self.problem, self.path = problem, path
        saving.prepare(path)
        self._first = self.best = self._read(path)
        if self.best:  # a kill may have come between the two files
            write_front(self.best, path / saving.FRONT_NAME)
        if from_library and library.find_for(problem, any_order=False):
            stored = library.stored_front(problem.shop, **vars(problem.rules))
            self._keep(stored, max(self.seconds, stored.seconds))
        self.take_checkpoint()

    @property
    def is_complete(self) -> bool:
        return self.best is not None and self.best.complete

    @property
    def seconds(self) -> float:
        return self.best.seconds if self.best else 0

    def finish(self, harvest: Harvest | None, error: str | None) -> Standing:
        """Keep what a run has returned, or else what it had saved before its `error`."""
        try:
            if harvest:
                self._keep_harvest(harvest)
            else:
                self.take_checkpoint()
        except InputError as fault:
            error = str(fault)
        if harvest and harvest.result.stopped == "failed":
            error = "the solver failed; what it had found is kept"
        standing = self.standing()
        if harvest and harvest.proof:
            proofs = harvest.proof.proofs
            left = 0 if self.is_complete else sum(len(proof.subproblems) for proof in proofs.open.values())
            standing = replace(standing, nodes=proofs.nodes, open_subproblems=left)
        return replace(standing, status="failed", error=error) if error else standing

    def take_checkpoint(self) -> None:
        """Keep what a run saved before it was stopped."""
        if not self.is_complete and (result := self._read(self.path / CHECKPOINTS)):
            self._keep(result, self.seconds + result.seconds)
        self._tidy()

    def standing(self) -> Standing:
        if not self.best:
            return Standing(self.path.name, "failed")
        status: Status = "new"
        if self._first:
            status = "unchanged" if _substance(self._first) == _substance(self.best) else "improved"
        return Standing(
            self.path.name, status, self.path, len(self.best.front), self.is_complete, self.seconds
        )

    def _keep_harvest(self, harvest: Harvest) -> None:
        self._keep(harvest.result, self.seconds + harvest.result.seconds)
        if harvest.proof and not self.is_complete:
            write_proof(harvest.proof, self.problem, self.path / PROOF_NAME)
        self._tidy()

    def _keep(self, result: Result, seconds: float) -> None:
        stored = self._read(self.path)  # afresh, since another batch may share the folder
        best = replace(merge(stored, result) if stored else result, seconds=round(seconds, 3))
        saving.save_front(best, self.path)
        self.best = best

    def _tidy(self) -> None:
        shutil.rmtree(self.path / CHECKPOINTS, ignore_errors=True)
        if self.is_complete:
            with suppress(OSError):
                (self.path / PROOF_NAME).unlink()

    def _read(self, folder: Path) -> Result | None:
        if not (folder / RESULT_NAME).exists():
            return None
        submission = submit(folder / RESULT_NAME, self.problem.shop)
        if reason := _why_foreign(submission.result, self.problem):
            raise InputError(f"{submission.file}: {reason}; move it away")
        require_valid(submission, self.problem.rules, "the stored front is left as it is, since it")
        return submission.result


def _why_foreign(result: Result | None, problem: Problem) -> str | None:
    if result is None or result.rules != problem.rules:
        return f"it is not a result under {problem.rules}"
    if result.objectives != problem.objectives:
        return f"it is not a front of {' against '.join(problem.objectives)}"
    if scope := scope_of(result):
        return f"it cannot be the shop's reference, since {scope}"
    return None


def _substance(result: Result) -> object:
    return result.front.objectives.tolist(), result.bound
