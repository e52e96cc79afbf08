"""The built-in reference fronts: one file per shop and rules, matched by the shop's content.

A point is stored as its order and its *wake-ups*: each machine's first start, and its first start after
each switch-off. Starting everything else as early as possible gives the schedule back without a solver.
"""

import json
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from remanopt.common.errors import InputError
from remanopt.common.files import replacing
from remanopt.instances.fingerprint import fingerprint
from remanopt.instances.shop import Shop
from remanopt.schedules.result import Result
from remanopt.schedules.rules import Rules, Sequencing
from remanopt.schedules.schedule import Front, Schedule
from remanopt.validation.checker.facts import TICKS, Floats, Ints, facts_of, to_ticks
from remanopt.validation.checker.line_shop import check_schedule
from remanopt.validation.reference_front import ReferenceFront

FOLDER = Path(__file__).parent / "data"


class Entry(NamedTuple):
    """A stored front. `name` is that of its built-in instance, and `seconds` the search that went into it."""

    name: str
    rules: Rules
    points: int
    complete: bool
    seconds: float


def stored_fronts() -> list[Entry]:
    """What the library holds, smallest shops first."""
    return [
        Entry(about["name"], Rules(**about["rules"]), about["points"], about["complete"], about["seconds"])
        for _, about in sorted(_catalogue(), key=lambda item: _natural(item[0].name))
    ]


def find(shop: Shop, rules: Rules, *, any_order: bool = True) -> ReferenceFront | None:
    """The stored objectives and bound for this very shop, by default however its products are listed."""
    if not (found := _locate(shop, rules, any_order)):
        return None
    path, about = found
    with np.load(path) as arrays:
        source = f"the stored front of {about['name']}"
        return ReferenceFront(shop, rules, arrays["front"], arrays["bound"], about["complete"], source)


def stored_front(shop: Shop, *, sequencing: Sequencing = "permutation", switching: bool = True) -> Result:
    """The stored front of this shop as a result, every schedule rebuilt and checked."""
    rules = Rules(sequencing, switching)
    if not (found := _locate(shop, rules, any_order=False)):
        raise InputError(f"{shop.name}: the library has no front for this shop under {rules}")
    path, about = found
    with np.load(path) as arrays:
        starts = _earliest(shop, arrays["orders"], np.cumsum(arrays["wake_ups"], axis=0))
        stored = zip(starts, arrays["front"].tolist(), arrays["proved"].tolist(), strict=True)
        bound = tuple(map(tuple, arrays["bound"].tolist()))
    front = Front(Schedule(shop, rules, start, t, e, proved) for start, (t, e), proved in stored)
    for point in front:
        audit = check_schedule(shop, point.start, rules, makespan=point.makespan, energy=point.energy)
        if not audit.ok:
            raise InputError(f"{path}: the stored front is damaged: {audit.violations[0]}")
    stopped = "proved" if about["complete"] else "time limit"
    made = (about["method"], about["seed"], about["seconds"], stopped, about["settings"], about["versions"])
    return Result(shop, rules, front, bound, about["complete"], *made)


def rebuilt(point: Schedule, order: Ints) -> Schedule:
    """The schedule that the library would give back for `point`. It is never longer or costlier."""
    (start,) = _earliest(point.shop, order[None], _wake_ups(point)[None])
    audit = check_schedule(point.shop, start, point.rules)
    return Schedule(point.shop, point.rules, start, audit.makespan, audit.energy, point.proved)


def write_entry(result: Result, orders: Sequence[Ints], folder: str | os.PathLike[str]) -> None:
    """Store a result whose points, each with its order, are their own `rebuilt`."""
    about = {
        "name": result.shop.name,
        "fingerprint": fingerprint(result.shop),
        "fingerprint_in_any_order": fingerprint(result.shop, any_order=True),
        "rules": vars(result.rules),
        "points": len(result.front),
        **{key: getattr(result, key) for key in ("complete", "method", "seed", "seconds")},
        "settings": dict(result.settings),
        "versions": dict(result.versions),
    }
    wake_ups = np.array([_wake_ups(point) for point in result.front])
    with replacing(Path(folder, f"{result.shop.name}{rules_suffix(result.rules)}.npz")) as stream:
        np.savez_compressed(
            stream,
            about=np.frombuffer(json.dumps(about).encode(), dtype=np.uint8),
            front=result.front.objectives,
            bound=np.array(result.bound, dtype=float),
            proved=np.array([point.proved for point in result.front]),
            orders=np.array(orders, dtype=np.int16),
            wake_ups=np.diff(wake_ups, axis=0, prepend=0).astype(np.int32),  # neighbours differ little
        )


def rules_suffix(rules: Rules) -> str:
    """What tells apart the names of one shop's fronts under different rules."""
    return ".free" * (rules.sequencing == "free") + ".no-switching" * (not rules.switching)


def _catalogue() -> Iterator[tuple[Path, dict[str, Any]]]:
    for path in FOLDER.glob("*.npz"):
        with np.load(path) as arrays:
            about = json.loads(arrays["about"].tobytes())
        yield path, about


def _locate(shop: Shop, rules: Rules, any_order: bool) -> tuple[Path, dict[str, Any]] | None:
    key = "fingerprint_in_any_order" if any_order else "fingerprint"
    wanted = fingerprint(shop, any_order=any_order), rules
    return next((item for item in _catalogue() if (item[1][key], Rules(**item[1]["rules"])) == wanted), None)


def _natural(name: str) -> list[str]:
    return [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


def _wake_ups(point: Schedule) -> Ints:
    """In grid steps, by machine and product; 0 for an operation that is not one."""
    audit = check_schedule(point.shop, point.start, point.rules)
    begin = to_ticks(np.nan_to_num(point.start))
    wakes = point.start == np.fmin.reduce(point.start, axis=1, keepdims=True)
    for machine, energy in enumerate(audit.machines):
        if energy.switch_offs:
            ends = [gap.end for gap in audit.gaps(machine) if gap.switched_off]
            wakes[machine] |= np.isin(point.start[machine], ends)
    return np.where(wakes, begin // facts_of(point.shop).step_ticks, 0)


def _earliest(shop: Shop, orders: Ints, wake_ups: Ints) -> Floats:
    """For each order, the earliest starts that are not before their wake-ups."""
    facts = facts_of(shop)
    machines, products = facts.time.shape
    begin = wake_ups.astype(np.int64) * facts.step_ticks
    (before, _), (after, product) = np.divmod(facts.arcs[0], products), np.divmod(facts.arcs[1], products)
    for machine in range(machines):
        for earlier in np.unique(before[after == machine]):
            own = product[(after == machine) & (before == earlier)]
            ready = begin[:, earlier, own] + facts.time[earlier, own]
            begin[:, machine, own] = np.maximum(begin[:, machine, own], ready)
        time = facts.time[machine, orders]
        work_before = np.cumsum(time, axis=1) - time
        delays = np.take_along_axis(begin[:, machine], orders, axis=1) - work_before
        np.put_along_axis(begin[:, machine], orders, np.maximum.accumulate(delays, axis=1) + work_before, 1)
    return np.where(facts.time > 0, begin / TICKS, np.nan)
