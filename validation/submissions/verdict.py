"""The audit of a whole submission: its schedules, and what a result claims about them."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from remanopt.common.errors import InputError
from remanopt.common.frames import frame_of
from remanopt.schedules.objectives import DEFAULT, Objectives
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.any_shop import MEASURES, audit_starts
from remanopt.validation.checker.audit import Audit, MachineEnergy, Violation
from remanopt.validation.checker.facts import Floats
from remanopt.validation.conventions import fitting_schedules
from remanopt.validation.indicators import non_dominated
from remanopt.validation.submissions import result_claims
from remanopt.validation.submissions.stated_times import wrong_times
from remanopt.validation.submissions.submission import ClaimedSchedule, Submission

if TYPE_CHECKING:
    import pandas

_MISREPORTED = (*MEASURES, "end")


@dataclass(frozen=True, eq=False)
class Verdict:
    """What `check` finds. It is true if nothing is wrong. `audits` has one entry for each schedule."""

    rules: Rules
    violations: tuple[Violation, ...]
    notes: tuple[str, ...]
    audits: tuple[Audit, ...] = field(repr=False)
    objective_names: Objectives = field(default=DEFAULT, repr=False)

    @property
    def ok(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.ok

    @property
    def objectives(self) -> Floats:
        """The two recomputed objectives of each valid schedule, misreported or not."""
        valid = [audit for audit in self.audits if _is_schedule(audit)]
        pairs = [[getattr(audit, name) for name in self.objective_names] for audit in valid]
        return np.array(pairs, dtype=float).reshape(-1, 2)

    @property
    def makespan(self) -> float:
        return self._only.makespan

    @property
    def energy(self) -> float:
        return self._only.energy

    @property
    def tardiness(self) -> float | None:
        return self._only.tardiness

    @property
    def cost(self) -> float | None:
        return self._only.cost

    @property
    def machines(self) -> tuple[MachineEnergy, ...]:
        return self._only.machines

    @property
    def energy_by_kind(self) -> dict[str, float]:
        return self._only.energy_by_kind

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each schedule, with its recomputed measures and its violations. It needs pandas."""
        columns = {name: [getattr(audit, name) for audit in self.audits] for name in (*MEASURES, "ok")}
        columns = {name: values for name, values in columns.items() if set(values) != {None}}
        return frame_of(columns | {"violations": [list(map(str, each.violations)) for each in self.audits]})

    @property
    def _only(self) -> Audit:
        if len(self.audits) != 1:
            raise AttributeError(f"{len(self.audits)} schedules were checked, not one: see `audits`")
        return self.audits[0]


def judge(
    submission: Submission, rules: Rules, known: Floats | None = None, objectives: Objectives | None = None
) -> Verdict:
    """Audit every schedule. A result's claims must also stand up to `known`, points that schedules have."""
    objectives = objectives or submission.terms.get("objectives", DEFAULT)
    audits = tuple(_audit(submission, schedule, rules, objectives) for schedule in submission.schedules)
    pairs = list(zip(submission.schedules, audits, strict=True))
    violations = [
        replace(violation, message=f"{schedule.label}: {violation}") if schedule.label else violation
        for schedule, audit in pairs
        for violation in audit.violations
    ]
    notes = [*submission.notes, *dict.fromkeys(note for audit in audits for note in audit.notes)]
    if any(violation.kind in ("energy", "cost") for violation in violations):
        valid = [schedule for schedule, audit in pairs if _is_schedule(audit)]
        notes += fitting_schedules(submission.shop, valid, rules, objectives)
    verdict = Verdict(rules, tuple(violations), tuple(notes), audits, objectives)
    if not (result := submission.result):
        return verdict
    others = [] if known is None or result_claims.scope_of(result) else [known]
    witnesses = non_dominated(np.vstack([verdict.objectives, *others]))
    violations += [Violation("claim", message) for message in result_claims.false_claims(result, witnesses)]
    return replace(verdict, violations=tuple(violations), notes=(*notes, *result_claims.remarks_on(result)))


def require_valid(
    submission: Submission,
    rules: Rules,
    role: str,
    known: Floats | None = None,
    objectives: Objectives | None = None,
) -> Verdict:
    """For input that is built upon, where a violation is an error."""
    verdict = judge(submission, rules, known, objectives)
    if not verdict.ok:
        where = f"{submission.file}: " if submission.file else ""
        raise InputError(f"{where}{role} does not pass the check: {verdict.violations[0]}")
    return verdict


def claimed_objectives(submission: Submission, verdict: Verdict) -> Floats:
    """What each schedule is said to reach; where nothing else is said, what a valid one does reach."""
    pairs = []
    for schedule, audit in zip(submission.schedules, verdict.audits, strict=True):
        wrong = {each.kind for each in audit.violations} if _is_schedule(audit) else {*MEASURES}
        if all(name in schedule.claims or name not in wrong for name in verdict.objective_names):
            pairs.append(
                [
                    schedule.claims[name].value if name in wrong else getattr(audit, name)
                    for name in verdict.objective_names
                ]
            )
    return np.array(pairs, dtype=float).reshape(-1, 2)


def _is_schedule(audit: Audit) -> bool:
    return all(violation.kind in _MISREPORTED for violation in audit.violations)


def _audit(submission: Submission, schedule: ClaimedSchedule, rules: Rules, objectives: Objectives) -> Audit:
    shop, kept = submission.shop, submission.result.kept if submission.result else None
    claims = {name: stated.value for name, stated in schedule.claims.items()}
    audit = audit_starts(shop, schedule.start, schedule.option, rules, objectives, claims, kept)
    rounded = [
        name
        for name, (value, rounding) in schedule.claims.items()
        if any(each.kind == name for each in audit.violations)
        and abs(value - getattr(audit, name)) <= rounding * (1 + 1e-9)
    ]
    is_named = any(each.kind == "option" for each in schedule.violations)  # the table says it better
    found = [each for each in audit.violations if each.kind not in (*rounded, *["option"] * is_named)]
    return replace(
        audit,
        violations=(*schedule.violations, *found, *wrong_times(shop, schedule, audit)),
        notes=(*audit.notes, *(f"the claimed {name} is right to the digits that it has" for name in rounded)),
    )
