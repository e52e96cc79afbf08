"""The audit of a whole submission: its schedules, and what a result claims about them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from remanopt.common.errors import InputError
from remanopt.common.numbers import number
from remanopt.schedules.result import Result
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.audit import Audit, MachineEnergy, Violation
from remanopt.validation.checker.facts import Bools, Floats
from remanopt.validation.checker.line_shop import check_schedule
from remanopt.validation.indicators import best_energy, non_dominated
from remanopt.validation.scales import Scales
from remanopt.validation.submissions.submission import ClaimedSchedule, Submission

_MISREPORTED = ("makespan", "energy")


@dataclass(frozen=True, eq=False)
class Verdict:
    """What `check` finds. It is true if nothing is wrong. `audits` has one entry for each schedule."""

    rules: Rules
    violations: tuple[Violation, ...]
    notes: tuple[str, ...]
    audits: tuple[Audit, ...] = field(repr=False)

    @property
    def ok(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.ok

    @property
    def objectives(self) -> Floats:
        """The recomputed makespan and energy of each valid schedule, misreported or not."""
        valid = [audit for audit in self.audits if _is_schedule(audit)]
        return np.array([(audit.makespan, audit.energy) for audit in valid]).reshape(-1, 2)

    @property
    def makespan(self) -> float:
        return self._only.makespan

    @property
    def energy(self) -> float:
        return self._only.energy

    @property
    def machines(self) -> tuple[MachineEnergy, ...]:
        return self._only.machines

    @property
    def energy_by_kind(self) -> dict[str, float]:
        return self._only.energy_by_kind

    @property
    def _only(self) -> Audit:
        if len(self.audits) != 1:
            raise AttributeError(f"{len(self.audits)} schedules were checked, not one: see `audits`")
        return self.audits[0]


def judge(submission: Submission, rules: Rules, known: Floats | None = None) -> Verdict:
    """Audit every schedule. A result's claims must also stand up to `known`, points that schedules have."""
    audits = tuple(_audit(submission, claim, rules) for claim in submission.schedules)
    violations = [
        replace(violation, message=f"{claim.label}: {violation}") if claim.label else violation
        for claim, audit in zip(submission.schedules, audits, strict=True)
        for violation in audit.violations
    ]
    notes = [*submission.notes, *dict.fromkeys(note for audit in audits for note in audit.notes)]
    verdict = Verdict(rules, tuple(violations), tuple(notes), audits)
    if not (result := submission.result):
        return verdict
    witnesses = non_dominated(verdict.objectives if known is None else np.vstack([verdict.objectives, known]))
    violations += [Violation("claim", message) for message in _false_claims(result, witnesses)]
    return Verdict(rules, tuple(violations), (*notes, *_unsupported_claims(result)), audits)


def require_valid(submission: Submission, rules: Rules, role: str, known: Floats | None = None) -> Verdict:
    """For input that is built upon, where a violation is an error."""
    verdict = judge(submission, rules, known)
    if not verdict.ok:
        where = f"{submission.file}: " if submission.file else ""
        raise InputError(f"{where}{role} does not pass the check: {verdict.violations[0]}")
    return verdict


def claimed_objectives(submission: Submission, verdict: Verdict) -> Floats:
    """What each schedule is said to reach; where nothing is said, what a valid one does reach."""
    pairs = [
        (
            audit.makespan if claim.makespan is None else claim.makespan,
            audit.energy if claim.energy is None else claim.energy,
        )
        for claim, audit in zip(submission.schedules, verdict.audits, strict=True)
        if _is_schedule(audit) or None not in (claim.makespan, claim.energy)
    ]
    return np.array(pairs, dtype=float).reshape(-1, 2)


def _is_schedule(audit: Audit) -> bool:
    return all(violation.kind in _MISREPORTED for violation in audit.violations)


def _audit(submission: Submission, claim: ClaimedSchedule, rules: Rules) -> Audit:
    audit = check_schedule(submission.shop, claim.start, rules, makespan=claim.makespan, energy=claim.energy)
    return replace(audit, violations=(*claim.violations, *audit.violations))


def _pair(point: Floats) -> str:
    return f"({number(point[0])}, {number(point[1])})"


def _proved(result: Result) -> Bools:
    return np.array([point.proved for point in result.front], dtype=bool)


def _false_claims(result: Result, witnesses: Floats) -> Iterator[str]:
    """`witnesses` are non-dominated pairs that schedules are known to reach."""
    points = Scales.of(result.shop, result.rules).without_noise(result.front.objectives)
    bound = non_dominated(Scales.of(result.shop, result.rules).without_noise(result.bound))
    for index in np.flatnonzero(_proved(result)).tolist():
        better = witnesses[(witnesses <= points[index]).all(axis=1) & (witnesses < points[index]).any(axis=1)]
        if len(better):
            own = _pair(points[index])
            yield f"point {index + 1}, {own}, is marked proved, but {_pair(better[0])} dominates it"
    if len(bound) and len(beating := witnesses[Scales.of(result.shop, result.rules).beat(bound, witnesses)]):
        yield f"the bound is false: a schedule reaches {_pair(beating[0])}, which beats it"
    if result.complete and (reason := _why_incomplete(result, points, bound, witnesses)):
        yield f"the front is marked complete, but {reason}"


def _why_incomplete(result: Result, points: Floats, bound: Floats, witnesses: Floats) -> str | None:
    front, floor = non_dominated(points), Scales.of(result.shop, result.rules).floor
    if len(front) < len(points):
        return "it has duplicate or dominated points"
    if len(missing := witnesses[Scales.of(result.shop, result.rules).beat(front, witnesses)]):
        return f"it lacks {_pair(missing[0])}"
    if not len(front) or not math.isclose(front[-1, 1], floor, rel_tol=1e-15):
        return f"it does not end at the energy floor, {number(floor)}"
    if not _proved(result).all():
        return "not every point is marked proved"
    if len(bound) and not np.array_equal(front, bound):
        return "its bound is not the front itself"
    return None


def _unsupported_claims(result: Result) -> Iterator[str]:
    makespans, energies = (
        Scales.of(result.shop, result.rules).without_noise(result.front.objectives)[_proved(result)].T
    )
    least = best_energy(
        non_dominated(Scales.of(result.shop, result.rules).without_noise(result.bound)), makespans
    )
    if count := int(((least < energies) | np.isinf(least)).sum()):
        yield f"points marked proved that the result's own bound does not bear out: {count}"
