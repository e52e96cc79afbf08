"""`check` and `gap`: are these schedules valid, and how far from optimal are they?"""

from collections.abc import Iterable
from typing import Unpack

from remanopt.audit import reference_choice
from remanopt.audit.convention_notes import convention_notes
from remanopt.audit.gauge import Gauge
from remanopt.audit.terms import asked_for, problem_for
from remanopt.common.errors import InputError, warn
from remanopt.instances.general import AnyShop, require_shop
from remanopt.schedules.objectives import GivenObjectives
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Convention, Sequencing
from remanopt.validation import library
from remanopt.validation.checker.audit import Violation
from remanopt.validation.gaps import Gaps, require_measurable, rounding_notes
from remanopt.validation.impossible import find_impossible, without_rounding
from remanopt.validation.plausibility import StandIns
from remanopt.validation.submissions.reading import Submittable, pooled, shop_of, submit
from remanopt.validation.submissions.submission import Submission
from remanopt.validation.submissions.verdict import Verdict, judge


def check(
    shop: AnyShop,
    source: Submittable,
    *,
    sequencing: Sequencing | None = None,
    switching: bool | None = None,
    time_limit: float | None = None,
    encoding: str | None = None,
    objectives: GivenObjectives = None,
    **convention: Unpack[Convention],
) -> Verdict:
    """Audit schedules, and every claim that comes with them.

    Args:
        shop: From `read` or `generate`.
        source: A result, schedules, a file, a data frame, or arrays of starts. Bare points can only be held
            against the bound, and against their orders if they have some.
        sequencing: As for `solve`. A schedule or a result brings its own rules and objectives.
        switching: Likewise. By default True.
        time_limit: Seconds for timing orders. By default 60.
        encoding: Of a text file, where it is not recognised.
        objectives: As for `solve`. With cost among them, a gap is switched off where that costs less.
        convention: `on_from`, `on_until`, `first_cycle` and `base_power`, as in `Rules`.
    """
    asked = asked_for(shop, sequencing=sequencing, switching=switching, objectives=objectives, **convention)
    submission = submit(source, shop, objectives=asked.get("objectives"), encoding=encoding, starts=True)
    if submission.is_empty:
        raise InputError(f"{submission.file or 'the input'}: there is no schedule, point or order to check")
    problem = problem_for(submission, shop, asked)
    if not (submission.schedules or submission.result):
        return _check_without_schedules(submission, problem, time_limit)
    stored = library.find_for(problem) if submission.result else None
    return judge(submission, problem.rules, stored.front if stored else None, problem.objectives)


def gap(
    source: Submittable,
    reference: Submittable | None = None,
    *,
    shop: AnyShop | None = None,
    exact: bool = False,
    sequencing: Sequencing | None = None,
    switching: bool | None = None,
    time_limit: float | None = None,
    encoding: str | None = None,
    objectives: GivenObjectives = None,
    **convention: Unpack[Convention],
) -> Gaps:
    """How far one front is from optimal. For several runs, use `compare`.

    Args:
        source: Pairs of objectives, orders, schedules, arrays of starts, a result, a data frame or a file.
            Schedules are audited, and orders are timed.
        reference: In any of the same forms. By default the stored front of the shop, or a computed one.
        shop: Needed unless `source` or `reference` is a result.
        exact: Vouches that `reference` is the exact front.
        sequencing: For input without rules of its own. By default the reference's, or as for `solve`.
        switching: Likewise.
        time_limit: Seconds for computing a reference, and as many for timing orders. By default 60.
        encoding: Of a text file, where it is not recognised.
        objectives: Such as "tardiness,energy". By default the reference's, or as for `solve`.
        convention: `on_from`, `on_until`, `first_cycle` and `base_power`, as in `Rules`.
    """
    shop = shop_among([source, reference], shop)
    asked = asked_for(shop, sequencing=sequencing, switching=switching, objectives=objectives, **convention)
    gauge = Gauge(shop, asked, time_limit=time_limit, encoding=encoding).against(reference, exact)
    runs = gauge.read(source)
    if len(runs) > 1:
        warn(
            f"{runs[0].file}: its {len(runs)} runs are measured as one front, which is better than any of "
            "them; remanopt.compare measures each"
        )
    return gauge.measure([pooled(runs)])[0].gaps


def shop_among(sources: Iterable[object], shop: AnyShop | None) -> AnyShop:
    """The given shop, or else that of the first result or schedule."""
    shop = shop or next(filter(None, map(shop_of, sources)), None)
    if shop is None:
        raise InputError("the shop is not known: pass shop=..., or a result as the reference")
    require_shop(shop)
    return shop


def _check_without_schedules(submission: Submission, problem: Problem, time_limit: float | None) -> Verdict:
    rules, objectives = problem.rules, problem.objectives
    if not len(submission.points):
        note = f"orders that name each product once: {len(submission.orders)}"
        return Verdict(rules, (), (note,), (), objectives)
    require_measurable(submission.points, submission.file)
    yardstick = reference_choice.known(problem)
    points, rounded = without_rounding(submission.points, submission.rounding, yardstick)
    count, causes = find_impossible(points, yardstick)
    violations = [Violation("claim", f"impossible points: {count}; " + "\n  ".join(causes))] if count else []
    note = f"there are no start times to audit: the points were only held against {yardstick.source}"
    times_orders = bool(submission.orders) and rules.sequencing == "permutation" and problem.line is not None
    if times_orders:
        from remanopt.audit.order_timing import unreachable

        violations += unreachable(submission, problem, time_limit)
        note += ", and against their orders"
    notes = (note, *rounding_notes(rounded), *convention_notes(submission, StandIns(yardstick), times_orders))
    return Verdict(rules, tuple(violations), notes, (), objectives)
