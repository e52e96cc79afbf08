"""Finding what to measure against: the user's reference, a stored front, or one that is computed.

The solvers are imported only where they are needed, since loading them takes longer than a whole `gap`.
"""

import logging
from dataclasses import replace

from remanopt.common.errors import InputError, warn
from remanopt.engine import settings
from remanopt.instances.shop import Shop
from remanopt.schedules.rules import Rules
from remanopt.validation import library
from remanopt.validation.checker.facts import Floats
from remanopt.validation.impossible import find_impossible
from remanopt.validation.indicators import non_dominated
from remanopt.validation.reference_front import ReferenceFront
from remanopt.validation.scales import Scales
from remanopt.validation.submissions.submission import Submission
from remanopt.validation.submissions.verdict import require_valid

_MOST_CURVE_POINTS = 200_000
_log = logging.getLogger(__name__)


def given(reference: Submission, rules: Rules, exact: bool, time_limit: float | None) -> ReferenceFront:
    """The user's own reference. `exact` vouches for it."""
    shop, source = reference.shop, reference.file or "the given reference"
    if reference.is_empty:
        raise InputError(f"{source}: a reference needs at least one point")
    stored = library.find(shop, rules)
    verdict = require_valid(reference, rules, "the reference", stored.front if stored else None)
    points = verdict.objectives if reference.schedules else points_of(reference, rules, time_limit)
    front = non_dominated(Scales.of(shop, rules).without_noise(points))
    if exact:
        return ReferenceFront(shop, rules, front, front, True, source)
    if reference.result and reference.result.bound:
        return replace(ReferenceFront.of(reference.result, source), front=front)
    yardstick = replace(known(shop, rules), front=front, is_exact=False, source=source)
    impossible, causes = find_impossible(front, yardstick)
    if impossible:
        warn(f"{source}: the reference itself has impossible points: {causes[0]}")
    return yardstick


def stored_or_computed(shop: Shop, rules: Rules, time_limit: float | None) -> ReferenceFront:
    if stored := library.find(shop, rules):
        return stored
    from remanopt.solving import solve

    seconds = settings.seconds(time_limit)
    _log.info("No front is stored for this shop under %s; computing one, for up to %g s.", rules, seconds)
    result = solve(shop, time_limit=seconds, points=fine_points(shop), **vars(rules))
    if result.stopped == "interrupted":
        raise KeyboardInterrupt
    return ReferenceFront.of(result, f"a front computed in {result.seconds:.1f} s")


def known(shop: Shop, rules: Rules) -> ReferenceFront:
    """What is known without a search: the stored front, or else just the closed-form bound."""
    if stored := library.find(shop, rules):
        return stored
    from remanopt.models.bounds import lower_bound

    bound = shop.grid.to_objectives(*lower_bound(shop.grid, rules).corners(_MOST_CURVE_POINTS))
    return ReferenceFront(shop, rules, non_dominated([]), bound, False, "the closed-form bound")


def points_of(submission: Submission, rules: Rules, time_limit: float | None) -> Floats:
    """The points that are stated, or else the lower envelope of the orders' curves."""
    if len(submission.points) or not submission.orders:
        return submission.points
    from remanopt.audit.order_timing import time_orders
    from remanopt.schedules.search.curve import Curve

    curve, unfinished = Curve.never(), 0
    for timing in time_orders(submission.shop, submission.orders, rules, time_limit):
        curve, unfinished = curve.lower(timing.curve), unfinished + (not timing.is_exact)
    if unfinished:
        where = f"{submission.file}: " if submission.file else ""
        warn(f"{where}the exact timing of {unfinished} orders was not finished in time; they may do better")
    makespans = curve.points(_MOST_CURVE_POINTS)
    return submission.shop.grid.to_objectives(makespans, curve.values(makespans))


def fine_points(shop: Shop) -> int:
    """How many points a reference keeps: as many as fit the usual budget of start times."""
    return max(2, settings.DEFAULT_START_TIMES // (len(shop.machines) * len(shop.products)))
