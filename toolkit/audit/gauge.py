"""Measuring many fronts of one shop against a reference that is found only once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from remanopt.audit import reference_choice
from remanopt.audit.convention_notes import convention_notes
from remanopt.audit.terms import Terms, described, problem_for, terms_of
from remanopt.common.errors import InputError
from remanopt.engine import settings
from remanopt.instances.general import AnyShop
from remanopt.schedules.problem import Problem
from remanopt.validation.checker.facts import Floats
from remanopt.validation.conventions import spread
from remanopt.validation.gaps import Gaps, measure
from remanopt.validation.plausibility import StandIns
from remanopt.validation.reference_front import ReferenceFront
from remanopt.validation.submissions.reading import Submittable, submit, submit_runs
from remanopt.validation.submissions.submission import Submission
from remanopt.validation.submissions.verdict import claimed_objectives, judge

_MOST_EXAMINED = 12  # runs whose convention is looked for, which takes far longer than measuring them


class Measured(NamedTuple):
    points: Floats
    gaps: Gaps


@dataclass(frozen=True)
class Gauge:
    """The arguments of `gap`. `asked` holds the rules and objectives that were given."""

    shop: AnyShop
    asked: Terms
    reference: Submission | None = None
    exact: bool = False
    time_limit: float | None = None
    encoding: str | None = None
    jobs: int | None = None

    def __post_init__(self) -> None:
        settings.seconds(self.time_limit)

    def against(self, reference: Submittable | None, exact: bool) -> "Gauge":
        if reference is None:
            if exact:
                raise InputError("--exact vouches for a reference, so it needs --reference")
            return self
        given = submit(reference, self.shop, objectives=self.asked.get("objectives"), encoding=self.encoding)
        return replace(self, reference=given, exact=exact)

    def read(self, source: Submittable) -> list[Submission]:
        """Each run in `source`."""
        return submit_runs(source, self.shop, self.defaults.get("objectives"), self.encoding)

    @property
    def defaults(self) -> Terms:
        """For input that brings no terms of its own."""
        return {**(self.reference.terms if self.reference else {}), **self.asked}

    def measure(self, submissions: Sequence[Submission]) -> list[Measured]:
        found: dict[object, StandIns] = {}
        measured = []
        examined = set(spread(range(len(submissions)), _MOST_EXAMINED))
        for index, submission in enumerate(submissions):
            problem = self.problem_for(submission)
            if (key := (problem.rules, problem.objectives)) not in found:
                found[key] = self._stand_ins(problem)
            points, gaps = self._measure(submission, problem, found[key].yardstick)
            hints = convention_notes(submission, found[key]) if index in examined else []
            gaps = replace(gaps, run=_run_name(submission), notes=(*hints, *gaps.notes))
            measured.append(Measured(points, gaps))
        return measured

    def problem_for(self, submission: Submission) -> Problem:
        theirs = self.reference.terms if self.reference else {}
        problem = problem_for(submission, self.shop, self.asked, theirs)
        if any(terms_of(problem)[name] != value for name, value in theirs.items()):
            other = described(Problem.of(self.shop, **{**terms_of(problem), **theirs}))
            name = submission.file or "the front"
            raise InputError(f"{name} is under {described(problem)}, but the reference is under {other}")
        return problem

    def _stand_ins(self, problem: Problem) -> StandIns:
        if self.reference:
            return StandIns(reference_choice.given(self.reference, problem, self.exact, self.time_limit))
        return StandIns(reference_choice.stored_or_computed(problem, self.time_limit, self.jobs))

    def _measure(self, submission: Submission, problem: Problem, yardstick: ReferenceFront) -> Measured:
        if not submission.schedules:
            points = reference_choice.points_of(submission, problem, self.time_limit)
            rounding = submission.rounding if len(submission.points) else 0
            return Measured(points, measure(points, yardstick, rounding=rounding, file=submission.file))
        verdict = judge(submission, problem.rules, objectives=problem.objectives)
        invalid = len(verdict.audits) - len(verdict.objectives)
        gaps = measure(
            verdict.objectives,
            yardstick,
            claimed=claimed_objectives(submission, verdict),
            file=submission.file,
            violations=tuple(map(str, verdict.violations)),
            notes=verdict.notes + (f"invalid schedules left out: {invalid}",) * bool(invalid),
        )
        return Measured(verdict.objectives, gaps)


def _run_name(submission: Submission) -> str | None:
    """A run's own label, or all of them where it has more."""
    labels = submission.labels._replace(instance="")
    return (str(labels) if labels.algorithm or labels.sheet else labels.run) or None
