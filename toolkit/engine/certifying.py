"""From an archive to checked points, and to what may be claimed about them."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from remanopt.common import limits
from remanopt.engine.checked_archive import REJECTED, CheckedArchive
from remanopt.instances.shop import Shop
from remanopt.schedules.problem import AnyPlan
from remanopt.schedules.schedule import Front
from remanopt.schedules.search.archive import Archive, Source
from remanopt.schedules.search.curve import Curve, corners_of

MOST_POINTS = 100_000
MOST_START_TIMES = 10_000_000
MOST_BOUND_PAIRS = 100_000


class Certificate(NamedTuple):
    front: Front
    bound: tuple[tuple[float, float], ...]
    complete: bool


def checked_plans(
    archive: CheckedArchive,
    pool: Archive[AnyPlan],
    points: int | None,
    is_late: Callable[[], bool],
    warn: Callable[[str], None],
) -> list[AnyPlan]:
    """At most `points` non-dominated plans from `pool` that have passed the checker, by rising makespan.

    A source that fails gives way to the others. Once `is_late`, the plans so far must do: they are spread.
    """
    most = _most_points(archive, points, warn)
    failed: set[int] = set()
    spares = [*pool.sources, *archive.checked.sources]
    if pool.curve.is_never:
        pool = archive.checked.copy()
    while True:
        plans, faults = _build(archive, pool, most, is_late, warn)
        if not faults:
            return _non_dominated(plans)
        warn(REJECTED.format(next(iter(faults.values()))))
        failed |= faults.keys()
        spares += plans
        pool = Archive()
        for source in spares:
            if id(source) not in failed:
                pool.offer(source)


def _most_points(archive: CheckedArchive, points: int | None, warn: Callable[[str], None]) -> int:
    """A result must fit in memory, and stay small enough to be read back."""
    rows, columns = archive.problem.start_shape
    tables = 1 if isinstance(archive.problem.shop, Shop) else 2  # starts and options
    lists = (limits.JSON_CONTAINERS - 2 * MOST_BOUND_PAIRS) // (tables * (rows + 1) + 1)
    room = min(MOST_POINTS, MOST_START_TIMES // max(1, tables * rows * columns), lists)
    wanted = min(archive.curve.point_count, points or archive.curve.point_count)
    if wanted > room:
        warn(
            f"a result has room for {room} schedules of this shop, so only {room} of {wanted} points are kept"
        )
    return min(room, points or room)


def _build(
    archive: CheckedArchive,
    pool: Archive[AnyPlan],
    most: int,
    is_late: Callable[[], bool],
    warn: Callable[[str], None],
) -> tuple[list[AnyPlan], dict[int, str]]:
    """The plans that pass, and a fault for the id of each source that gave one that does not."""
    plans: list[AnyPlan] = []
    faults: dict[int, str] = {}
    makespans = pool.curve.points(most).tolist()
    for index in ends_then_middles(len(makespans)):
        if len(plans) >= 2 and is_late():
            plans = _with_checked(archive, plans, most)
            if len(plans) < len(makespans):
                warn(f"there was time to build and check only {len(plans)} of {len(makespans)} points")
            break
        source = pool.source_at(makespans[index])
        plan = _checked_plan(archive, source, makespans[index])
        if isinstance(plan, AnyPlan):
            plans.append(plan)
        else:
            faults[id(source)] = plan
    return plans, faults


def _with_checked(archive: CheckedArchive, plans: list[AnyPlan], most: int) -> list[AnyPlan]:
    """Plans that have passed already cost no time, so a resumed run need not get worse by being late."""
    checked = (source.plan_at(source.curve.first) for source in archive.checked.sources)
    by_makespan = {plan.point[0]: plan for plan in _non_dominated([*plans, *checked])}
    kept = Curve.stairs(plan.point for plan in by_makespan.values()).points(most)
    return [by_makespan[makespan] for makespan in kept.tolist()]


def _checked_plan(archive: CheckedArchive, source: Source[AnyPlan], makespan: int) -> AnyPlan | str:
    """The source's plan at `makespan`, or what is wrong with it."""
    try:
        plan = source.plan_at(makespan)
        fault = archive.objection(plan)
    except Exception as error:
        return f"{type(error).__name__}: {error}"
    if not fault and (plan.point[0] > makespan or plan.point[1] > source.curve.values(makespan)):
        fault = "it is longer or costlier than was promised"
    return fault or plan


def ends_then_middles(count: int) -> Iterator[int]:
    """Every index once, so that the first few are always spread over the whole range."""
    yield from (0, count - 1)[:count]
    holes = deque([(0, count - 1)])
    while holes:
        low, high = holes.popleft()
        if high - low > 1:
            yield (middle := (low + high) // 2)
            holes += [(low, middle), (middle, high)]


def _non_dominated(plans: list[AnyPlan]) -> list[AnyPlan]:
    by_point = {plan.point: plan for plan in reversed(plans)}
    return [by_point[point] for point in corners_of(by_point)]


def certificate(
    archive: CheckedArchive,
    plans: list[AnyPlan],
    spare_bound: Curve,
    claims: bool,
    warn: Callable[[str], None],
) -> Certificate:
    """The front of `plans`, with the archive's bound, or `spare_bound` if the plans refute that."""
    pairs = [plan.point for plan in plans]
    reached, proof = Curve.stairs(pairs), Archive()
    for bound in (archive.bound, spare_bound):
        if reached.under(bound) is None:
            proof.raise_bound(bound)
            break
        warn("a checked schedule beats a solver's bound, so that bound and its proofs are withdrawn")
    makespans, energies = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
    proved = (proof.proved(makespans, energies) & claims).tolist()
    problem, axes = archive.problem, archive.problem.axes
    corners = proof.bound.corners(MOST_BOUND_PAIRS, tight_at=makespans)
    return Certificate(
        Front(problem.schedule_of(*point) for point in zip(plans, proved, strict=True)),
        tuple((axes.first(t), axes.second(e)) for t, e in zip(*corners, strict=True)),
        complete=claims and proof.bound.under(reached) is None,
    )
