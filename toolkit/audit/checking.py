"""`check`, `gap` and `compare`: are these schedules valid, and how far from optimal are they?"""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from remanopt.audit import reference_choice
from remanopt.common.errors import InputError, warn
from remanopt.engine import settings
from remanopt.instances.general import require_shop
from remanopt.instances.shop import Shop
from remanopt.schedules.rules import Rules, Sequencing
from remanopt.validation import library
from remanopt.validation.checker.audit import Violation
from remanopt.validation.checker.facts import Floats
from remanopt.validation.comparison import Comparison
from remanopt.validation.gaps import Gaps, measure
from remanopt.validation.impossible import find_impossible
from remanopt.validation.reference_front import ReferenceFront
from remanopt.validation.submissions.reading import Submittable, shop_of, submit
from remanopt.validation.submissions.submission import Submission
from remanopt.validation.submissions.verdict import Verdict, claimed_objectives, judge


def check(
    shop: Shop,
    source: Submittable,
    *,
    sequencing: Sequencing | None = None,
    switching: bool | None = None,
    time_limit: float | None = None,
    encoding: str | None = None,
) -> Verdict:
    """Audit a schedule, a result, a file of either, or start times by machine and product.

    Bare points can only be held against the bound, and against their orders if they have some; timing
    those may take `time_limit` seconds. A schedule or a result brings its own rules.
    """
    require_shop(shop)
    submission = submit(source, shop, encoding=encoding, starts=True)
    if submission.is_empty:
        raise InputError(f"{submission.file or 'the input'}: there is no schedule, point or order to check")
    rules = _rules(submission, sequencing, switching)
    if not submission.schedules:
        return _check_without_schedules(submission, rules, time_limit)
    stored = library.find(shop, rules) if submission.result else None
    return judge(submission, rules, stored.front if stored else None)


def gap(
    source: Submittable,
    reference: Submittable | None = None,
    *,
    shop: Shop | None = None,
    exact: bool = False,
    sequencing: Sequencing | None = None,
    switching: bool | None = None,
    time_limit: float | None = None,
    encoding: str | None = None,
) -> Gaps:
    """How far a front is from optimal: (makespan, energy) pairs, orders, schedules, a result or a file.

    Args:
        source: The front. Schedules are audited, and orders are timed.
        reference: In any of the same forms. By default the stored front of the shop, or a computed one.
        shop: Needed unless `source` or `reference` is a result.
        exact: Vouches that `reference` is the exact front.
        sequencing: For input that does not bring its own rules. By default "permutation".
        switching: Likewise. By default True.
        time_limit: Seconds for computing a reference, and as many for timing orders. By default 60.
        encoding: Of a text file, where it is not recognised.
    """
    gauge = Gauge(
        _shop([source, reference], shop), reference, exact, sequencing, switching, time_limit, encoding
    )
    return gauge.measure([source])[0].gaps


def compare(
    runs: Mapping[str, Iterable[Submittable]],
    reference: Submittable | None = None,
    *,
    shop: Shop | None = None,
    exact: bool = False,
    sequencing: Sequencing | None = None,
    switching: bool | None = None,
    time_limit: float | None = None,
    encoding: str | None = None,
    out: str | os.PathLike[str] | None = None,
) -> Comparison:
    """Compare algorithms, each with the fronts of its runs. The other arguments are those of `gap`.

    `out` is a folder for the tables, as Markdown, CSV and LaTeX.
    """
    named = [(name, source) for name, sources in runs.items() for source in sources]
    if not named:
        raise InputError("there is no run to compare")
    names, sources = zip(*named, strict=True)
    gauge = Gauge(
        _shop([*sources, reference], shop), reference, exact, sequencing, switching, time_limit, encoding
    )
    comparison = comparison_of(names, gauge.measure(sources))
    if out is not None:
        comparison.save(out)
    return comparison


class Measured(NamedTuple):
    points: Floats
    gaps: Gaps


@dataclass(frozen=True)
class Gauge:
    """The arguments of `gap`, for measuring many fronts against a reference that is found only once."""

    shop: Shop
    reference: Submittable | None
    exact: bool
    sequencing: Sequencing | None
    switching: bool | None
    time_limit: float | None
    encoding: str | None

    def measure(self, sources: Sequence[Submittable]) -> list[Measured]:
        settings.seconds(self.time_limit)
        if self.exact and self.reference is None:
            raise InputError("--exact vouches for a reference, so it needs --reference")
        submissions = [submit(source, self.shop, encoding=self.encoding) for source in sources]
        given = None if self.reference is None else submit(self.reference, self.shop, encoding=self.encoding)
        found: dict[Rules, ReferenceFront] = {}
        measured = []
        for submission in submissions:
            rules = self._rules(submission, given)
            if rules not in found:
                found[rules] = self._yardstick(given, rules)
            measured.append(self._measure(submission, found[rules]))
        return measured

    def _rules(self, submission: Submission, given: Submission | None) -> Rules:
        if not given or not given.rules:
            return _rules(submission, self.sequencing, self.switching)
        rules = _rules(submission, self.sequencing, self.switching, default=given.rules)
        if rules != given.rules:
            name = submission.file or "the front"
            raise InputError(f"{name} is under {rules}, but the reference is under {given.rules}")
        return rules

    def _yardstick(self, given: Submission | None, rules: Rules) -> ReferenceFront:
        if given:
            return reference_choice.given(given, rules, self.exact, self.time_limit)
        return reference_choice.stored_or_computed(self.shop, rules, self.time_limit)

    def _measure(self, submission: Submission, yardstick: ReferenceFront) -> Measured:
        if not submission.schedules:
            points = reference_choice.points_of(submission, yardstick.rules, self.time_limit)
            return Measured(points, measure(points, yardstick, file=submission.file))
        verdict = judge(submission, yardstick.rules)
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


def comparison_of(algorithms: Sequence[str], runs: Sequence[Measured]) -> Comparison:
    """`algorithms` names the one that made each run."""
    grouped: dict[str, list[Measured]] = {}
    for algorithm, run in zip(algorithms, runs, strict=True):
        grouped.setdefault(algorithm, []).append(run)
    return Comparison.of(
        {algorithm: [run.gaps for run in own] for algorithm, own in grouped.items()},
        {algorithm: [run.points for run in own] for algorithm, own in grouped.items()},
    )


def _shop(sources: Iterable[object], shop: Shop | None) -> Shop:
    shop = shop or next(filter(None, map(shop_of, sources)), None)
    if shop is None:
        raise InputError("the shop is not known: pass shop=..., or a result as the reference")
    require_shop(shop)
    return shop


def _rules(
    submission: Submission,
    sequencing: Sequencing | None,
    switching: bool | None,
    default: Rules | None = None,
) -> Rules:
    own = submission.rules or default or Rules()
    asked = Rules(sequencing or own.sequencing, own.switching if switching is None else switching)
    if submission.rules and asked != own:
        warn(f"{submission.file or 'the input'} brings its own rules, which are used: {own}")
    return submission.rules or asked


def _check_without_schedules(submission: Submission, rules: Rules, time_limit: float | None) -> Verdict:
    if not len(submission.points):
        return Verdict(rules, (), (f"orders that name each product once: {len(submission.orders)}",), ())
    yardstick = reference_choice.known(submission.shop, rules)
    count, causes = find_impossible(submission.points, yardstick)
    violations = [Violation("claim", f"impossible points: {count}; " + "\n  ".join(causes))] if count else []
    note = f"there are no start times to audit: the points were only held against {yardstick.source}"
    if submission.orders and rules.sequencing == "permutation":
        from remanopt.audit.order_timing import time_orders, unreachable

        violations += unreachable(
            submission, time_orders(submission.shop, submission.orders, rules, time_limit)
        )
        note += ", and against their orders"
    return Verdict(rules, tuple(violations), (note,), ())
