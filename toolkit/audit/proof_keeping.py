"""The proofs of a `reference` run: where they come from, and how they are saved as it goes."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from remanopt import methods
from remanopt.common import clock
from remanopt.common.errors import InputError, warn
from remanopt.engine.run import CHECKPOINT_SECONDS, SEARCH_PER_CHECKPOINT
from remanopt.models.bnb.finds import Finds
from remanopt.models.bnb.proof_file import ProofState, read_proof, write_proof
from remanopt.schedules.problem import AnyPlan, Problem
from remanopt.schedules.result import Result
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.plan import Plan
from remanopt.schedules.search.proofs import Proofs, Workers
from remanopt.schedules.timing.decoder import Decoder

PROOF_NAME = "proof.json"

_SKETCHING_SHARE, _RECOVERING_SHARE = 0.25, 0.05  # of the time, at most


def keeps_proofs(method: str, problem: Problem) -> bool:
    """Whether this method proves this problem by branch and bound."""
    return method in ("auto", "bnb") and all(
        methods.METHODS[name].takes_line(problem) for name in (method, "bnb")
    )


def stored_proof(folder: Path, problem: Problem, best: Result | None) -> ProofState | None:
    """The state in the folder. A file that cannot be relied on is set aside, with a warning."""
    path = folder / PROOF_NAME
    if not path.exists():
        return None
    try:
        state = read_proof(path, problem)
        grid = problem.line_grid
        points = [
            (grid.to_steps(p.makespan), grid.to_avoidable(p.energy)) for p in (best.front if best else ())
        ]
        if any(state.bound.values([t for t, _ in points]) > [energy for _, energy in points]):
            raise InputError(f"{path}: a checked schedule beats its bound")
    except InputError as error:
        warn(f"{error}. It is set aside as {_set_aside(path).name}, and the proof starts over")
        return None
    return state


def _set_aside(path: Path) -> Path:
    names = (path.with_suffix(f".set-aside-{number}.json") for number in count(1))
    try:
        return path.rename(next(name for name in names if not name.exists()))
    except OSError as error:
        raise InputError(f"{path}: it cannot be used, nor moved away: {error.strerror or error}") from error


class ProofKeeper:
    """Carries a state through one run. With a `folder`, it saves it there now and then."""

    def __init__(
        self, problem: Problem, earlier: ProofState | None, folder: Path | None, workers: Workers | None
    ) -> None:
        self._problem, self._earlier, self._folder = problem, earlier, folder
        self._proofs = replace(earlier.proofs.snapshot() if earlier else Proofs(), workers=workers)
        self._archive: Archive | None = None
        self._next_save = 0.0

    def steps(self, steps: Sequence[methods.Step], plans: Sequence[AnyPlan]) -> list[methods.Step]:
        """A method's steps, after one that brings back the earlier state and the stored `plans`."""

        def with_proofs(step: methods.Step) -> methods.Step:
            return lambda search: step(replace(search, proofs=self._proofs))

        return [lambda search: self._resume(search, plans), *map(with_proofs, steps)]

    def _resume(self, search: Search, plans: Sequence[AnyPlan]) -> None:
        """Orders come first: a few whole curves are quicker to prune against than a stair for each plan."""
        archive, earlier = search.archive, self._earlier
        decoder = Decoder(search.grid, search.rules.switching)
        if earlier:
            archive.raise_bound(earlier.bound)
            with search.budget.share(_SKETCHING_SHARE * search.budget.remaining) as budget:
                earlier.finds.sketch(archive, decoder, budget)
            with search.budget.share(_RECOVERING_SHARE * search.budget.remaining) as budget:
                earlier.finds.recover(archive, decoder, budget)
        for plan in plans:
            if isinstance(plan, Plan) and not search.budget.expired:
                archive.offer(plan)
        if not search.budget.expired:
            self._archive, self._next_save = archive, clock.now() + CHECKPOINT_SECONDS

    @property
    def state(self) -> ProofState | None:
        """Any thread may ask. The open proofs are read first: one that ends raises the bound, then leaves."""
        if not self._archive:
            return self._earlier
        proofs = self._proofs.snapshot()
        return ProofState(self._archive.bound, proofs, Finds.of(self._archive))

    def save_if_due(self, _: object) -> None:
        begun = clock.now()
        if not (self._folder and self._archive) or begun < self._next_save or clock.is_compiling():
            return
        try:
            if state := self.state:
                write_proof(state, self._problem, self._folder / PROOF_NAME)
        except InputError as error:
            warn(f"the proof so far could not be saved: {error}")
            self._folder = None
        self._next_save = begun + max(CHECKPOINT_SECONDS, SEARCH_PER_CHECKPOINT * (clock.now() - begun))
