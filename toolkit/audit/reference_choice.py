"""Finding what to measure against: the user's reference, a stored front, or one that is computed.

The solvers are imported only where they are needed, since loading them takes longer than a whole `gap`.
"""

import logging
from dataclasses import replace

import numpy as np

from remanopt.common.errors import InputError, warn
from remanopt.engine import settings
from remanopt.instances.general import AnyShop
from remanopt.instances.shop import Shop
from remanopt.schedules.problem import Problem
from remanopt.validation import library
from remanopt.validation.checker.facts import Floats
from remanopt.validation.gaps import require_measurable
from remanopt.validation.impossible import find_impossible
from remanopt.validation.indicators import non_dominated
from remanopt.validation.reference_front import ReferenceFront
from remanopt.validation.scales import Scales
from remanopt.validation.submissions.result_claims import scope_of
from remanopt.validation.submissions.submission import Submission
from remanopt.validation.submissions.verdict import require_valid

_MOST_CORNERS = 200_000
_log = logging.getLogger(__name__)


def given(reference: Submission, problem: Problem, exact: bool, time_limit: float | None) -> ReferenceFront:
    """The user's own reference. `exact` vouches for it."""
    shop, rules, objectives = problem.shop, problem.rules, problem.objectives
    source = reference.file or "the given reference"
    if reference.result and (scope := scope_of(reference.result)):
        raise InputError(f"{source}: it cannot be the shop's reference, since {scope}")
    if not (reference.schedules or len(reference.points) or reference.orders):
        raise InputError(f"{source}: a reference needs at least one point")
    stored = library.find_for(problem)
    verdict = require_valid(reference, rules, "the reference", stored.front if stored else None, objectives)
    points = verdict.objectives if reference.schedules else points_of(reference, problem, time_limit)
    require_measurable(points, source)
    front = non_dominated(Scales.of(shop, rules, objectives).without_noise(points))
    if exact:
        return ReferenceFront(shop, rules, front, front, True, source, objectives, reference.result)
    if reference.result and reference.result.bound:
        return replace(ReferenceFront.of(reference.result, source), shop=shop, front=front)
    yardstick = replace(known(problem), front=front, is_exact=False, source=source, result=reference.result)
    impossible, causes = find_impossible(front + np.max(reference.rounding, initial=0), yardstick)
    if impossible:
        warn(f"{source}: the reference itself has impossible points: {causes[0]}")
    return yardstick


def stored_or_computed(problem: Problem, time_limit: float | None, jobs: int | None = None) -> ReferenceFront:
    if stored := library.find_for(problem):
        return stored
    from remanopt.solving import solve

    shop, rules, seconds = problem.shop, problem.rules, settings.seconds(time_limit)
    _log.info("No front is stored for %s under %s; computing one, for up to %g s.", shop.name, rules, seconds)
    terms = {**vars(rules), "objectives": problem.objectives}
    result = solve(shop, time_limit=seconds, points=fine_points(shop), jobs=jobs, **terms)
    if result.stopped == "interrupted":
        raise KeyboardInterrupt
    if not result.front:
        cause = "it has none" if result.stopped == "infeasible" else "allow more time, or give --reference"
        raise InputError(f"{shop.name}: no schedule was found to measure against: {cause}")
    return ReferenceFront.of(result, f"a front computed in {result.seconds:.1f} s")


def known(problem: Problem) -> ReferenceFront:
    """What is known without a search: the stored front, or else just the closed-form bound."""
    if stored := library.find_for(problem):
        return stored
    from remanopt.engine.opening import closed_form_bound

    curve, axes = closed_form_bound(problem), problem.axes
    corners = zip(*(each.tolist() for each in curve.corners(_MOST_CORNERS)), strict=True)
    bound = non_dominated([(axes.first(x), axes.second(y)) for x, y in corners])
    source = "the closed-form bound"
    return ReferenceFront(problem.shop, problem.rules, bound[:0], bound, False, source, problem.objectives)


def points_of(submission: Submission, problem: Problem, time_limit: float | None) -> Floats:
    """The points that are stated, or else the lower envelope of the orders' curves."""
    if len(submission.points) or not submission.orders:
        return submission.points
    from remanopt.audit.order_timing import envelope

    return envelope(submission, problem, time_limit)


def fine_points(shop: AnyShop) -> int:
    """How many points a reference keeps: as many as fit the usual budget of start times."""
    if isinstance(shop, Shop):
        return max(2, settings.DEFAULT_START_TIMES // (len(shop.machines) * len(shop.products)))
    return max(2, settings.DEFAULT_START_TIMES // max(1, sum(len(each.operations) for each in shop.products)))
