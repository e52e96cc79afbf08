"""From an archive to checked points, and to what may be claimed about them."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from remanopt.common import limits
from remanopt.engine.checked_archive import REJECTED, CheckedArchive, fault_of
from remanopt.schedules.schedule import Front
from remanopt.schedules.search.archive import Archive, Source
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.plan import Plan, schedule_of

MOST_POINTS = 100_000
MOST_START_TIMES = 10_000_000
MOST_BOUND_PAIRS = 100_000


class Certificate(NamedTuple):
    front: Front
    bound: tuple[tuple[float, float], ...]
    complete: bool


def checked_plans(
    archive: CheckedArchive,
    pool: Archive,
    points: int | None,
    is_late: Callable[[], bool],
    warn: Callable[[str], None],
) -> list[Plan]:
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
    grid = archive.shop.grid
    lists = (limits.JSON_CONTAINERS - 2 * MOST_BOUND_PAIRS) // (grid.machine_count + 2)
    room = min(MOST_POINTS, MOST_START_TIMES // grid.time.size, lists)
    wanted = min(archive.curve.point_count, points or archive.curve.point_count)
    if wanted > room:
        warn(
            f"a result has room for {room} schedules of this shop, so only {room} of {wanted} points are kept"
        )
    return min(room, points or room)


def _build(
    archive: CheckedArchive,
    pool: Archive,
    most: int,
    is_late: Callable[[], bool],
    warn: Callable[[str], None],
) -> tuple[list[Plan], dict[int, str]]:
    """The plans that pass, and a fault for the id of each source that gave one that does not."""
    plans: list[Plan] = []
    faults: dict[int, str] = {}
    makespans = pool.curve.points(most).tolist()
    for index in _ends_then_middles(len(makespans)):
        if len(plans) >= 2 and is_late():
            warn(f"there was time to build and check only {len(plans)} of {len(makespans)} points")
            break
        source = pool.source_at(makespans[index])
        plan = _checked_plan(archive, source, makespans[index])
        if isinstance(plan, Plan):
            plans.append(plan)
        else:
            faults[id(source)] = plan
    return plans, faults


def _checked_plan(archive: CheckedArchive, source: Source, makespan: int) -> Plan | str:
    """The source's plan at `makespan`, or what is wrong with it."""
    try:
        plan = source.plan_at(makespan)
        fault = fault_of(archive.shop, archive.rules, plan)
    except Exception as error:
        return f"{type(error).__name__}: {error}"
    if not fault and (plan.makespan > makespan or plan.avoidable > source.curve.values(makespan)):
        fault = "it is longer or costlier than was promised"
    return fault or plan


def _ends_then_middles(count: int) -> Iterator[int]:
    yield from (0, count - 1)[:count]
    holes = deque([(0, count - 1)])
    while holes:
        low, high = holes.popleft()
        if high - low > 1:
            yield (middle := (low + high) // 2)
            holes += [(low, middle), (middle, high)]


def _non_dominated(plans: list[Plan]) -> list[Plan]:
    kept: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: (plan.makespan, plan.avoidable)):
        if not kept or plan.avoidable < kept[-1].avoidable:
            kept.append(plan)
    return kept


def certificate(
    archive: CheckedArchive, plans: list[Plan], spare_bound: Curve, claims: bool, warn: Callable[[str], None]
) -> Certificate:
    """The front of `plans`, with the archive's bound, or `spare_bound` if the plans refute that."""
    pairs = [(plan.makespan, plan.avoidable) for plan in plans]
    reached, proof = Curve.stairs(pairs), Archive()
    for bound in (archive.bound, spare_bound):
        if reached.under(bound) is None:
            proof.raise_bound(bound)
            break
        warn("a checked schedule beats a solver's bound, so that bound and its proofs are withdrawn")
    makespans, energies = np.array(pairs, dtype=np.int64).T
    proved = (proof.proved(makespans, energies) & claims).tolist()
    shop, grid = archive.shop, archive.shop.grid
    corners = proof.bound.corners(MOST_BOUND_PAIRS, tight_at=makespans)
    return Certificate(
        Front(schedule_of(shop, archive.rules, *point) for point in zip(plans, proved, strict=True)),
        tuple((grid.to_time(t), grid.to_energy(e)) for t, e in zip(*corners, strict=True)),
        complete=claims and proof.bound.under(reached) is None,
    )
