"""Large neighbourhood search: CP-SAT places a few operations of a schedule anew, and retimes the rest."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from remanopt.models.cpsat.general.backend import PARAMETERS, CpSat
from remanopt.models.cpsat.general.scope import Bools
from remanopt.models.question import OutOfTimeError, Question
from remanopt.schedules.search.context import GeneralSearch
from remanopt.schedules.search.general_plan import GeneralPlan

_EFFORT = 0.1  # of one solve, in CP-SAT's deterministic seconds
_FIRST_SIZE, _LEAST_SIZE, _GROWTH = 12.0, 3.0, 1.15
_AT_FAST_END = 0.25
_LEEWAY = 3  # times the mean duration, for operations that are held


class Neighbourhoods:
    """The number of free operations grows while the solves finish, and shrinks while they do not."""

    def __init__(self, search: GeneralSearch) -> None:
        self.search, self.cpsat = search, CpSat(search)
        self.rng, self.size = np.random.default_rng(search.seed), _FIRST_SIZE

    def step(self) -> bool:
        """Search one neighbourhood on each thread, and say whether that improved the archive."""
        if self.search.archive.curve.is_never:
            return False
        questions = [self._question() for _ in range(self.search.jobs)]
        with ThreadPoolExecutor(self.search.jobs) as threads:
            outcomes = list(threads.map(self._search, questions, self.rng.spawn(len(questions))))
        for _, is_finished in outcomes:
            self.size *= _GROWTH if is_finished else 1 / _GROWTH
        self.size = max(_LEAST_SIZE, min(self.size, self.search.grid.operation_count))
        return sum(self.search.archive.offer(plan) for plan, _ in outcomes if plan) > 0

    def _question(self) -> Question[GeneralPlan]:
        """Beat a point of the front: in its second objective, or the fastest in its first."""
        archive = self.search.archive.copy()
        curve, bound = archive.curve, archive.bound
        first = int(self.rng.choice(curve.points(100)))
        is_thriftiest = bound.at(first) >= curve.at(first)
        if bound.first < curve.first and (is_thriftiest or self.rng.random() < _AT_FAST_END):
            fastest = archive.source_at(curve.first).plan_at(curve.first)
            return Question("makespan", bound.first, curve.first, known=fastest)
        return Question(
            "energy", first, first, curve.at(first), known=archive.source_at(first).plan_at(first)
        )

    def _search(
        self, question: Question[GeneralPlan], rng: np.random.Generator
    ) -> tuple[GeneralPlan | None, bool]:
        """A better plan if there is one, and whether the neighbourhood is exhausted."""
        plan, budget = question.known, self.search.budget
        assert plan is not None
        is_free = self._free(plan, rng)
        leeway = _LEEWAY * int((plan.end - plan.start).mean())
        scope = self.cpsat.scope_of(question).near(plan, is_free, leeway * (1 + 2 * is_free))
        try:
            model = self.cpsat.build(scope, question, budget)
        except OutOfTimeError:
            return None, False
        answer = self.cpsat.solve(model, question, {**PARAMETERS, "max_deterministic_time": _EFFORT}, budget)
        if answer.start is None or answer.option is None:
            return None, not answer.timed_out
        return GeneralPlan.of(plan.grid, answer.start, answer.option), not answer.timed_out

    def _free(self, plan: GeneralPlan, rng: np.random.Generator) -> Bools:
        """The operations around one moment, or those of a few products around it."""
        grid = plan.grid
        distance = np.abs(plan.start - rng.choice(plan.start)).astype(float)
        if rng.random() < 1 / 2:
            by_product = np.full(grid.product_count, np.inf)
            np.minimum.at(by_product, grid.product, distance + 1)
            distance = (by_product * rng.random(grid.product_count))[grid.product]
        is_free = np.zeros(grid.operation_count, dtype=bool)
        is_free[np.argsort(distance, kind="stable")[: round(self.size)]] = True
        return is_free
