"""The built-in reference fronts: one file per shop and rules, matched by the shop's content.

A point is stored as its order and its *wake-ups*: each machine's first start, and its first start after
each switch-off. Starting everything else as early as possible gives the schedule back without a solver.
"""

import json
import os
import re
from collections.abc import Iterator, Sequence
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, Unpack

import numpy as np

from remanopt.common.errors import InputError
from remanopt.common.files import replacing
from remanopt.instances.fingerprint import fingerprint
from remanopt.instances.general import AnyShop
from remanopt.instances.line_routes import LineView
from remanopt.instances.shop import Shop
from remanopt.schedules.objectives import objectives_of
from remanopt.schedules.problem import Problem
from remanopt.schedules.result import Result
from remanopt.schedules.rules import Convention, Rules, Sequencing, flags_of
from remanopt.schedules.schedule import Front, Schedule
from remanopt.validation import confirmations
from remanopt.validation.checker.any_shop import audit_of
from remanopt.validation.checker.facts import facts_of
from remanopt.validation.checker.general_facts import general_facts_of
from remanopt.validation.checker.line_shop import check_schedule
from remanopt.validation.checker.ticks import TICKS, Floats, Ints, to_ticks
from remanopt.validation.reference_front import ReferenceFront

FOLDER = Path(__file__).parent / "data"


class Entry(NamedTuple):
    """A stored front. `name` is that of its built-in instance, and `seconds` the search that went into it."""

    name: str
    rules: Rules
    points: int
    complete: bool
    seconds: float

    @property
    def file(self) -> Path:
        return FOLDER / f"{self.name}{rules_suffix(self.rules)}.npz"

    @property
    def confirmed_by(self) -> str | None:
        """The second method that has proved this front too, if one has."""
        return confirmations.confirmed_by(self.file)


def stored_fronts() -> list[Entry]:
    """What the library holds, smallest shops first."""
    return [
        Entry(about["name"], Rules(**about["rules"]), about["points"], about["complete"], about["seconds"])
        for _, about in sorted(_catalogue(), key=lambda item: _natural(item[0].name))
    ]


def find_for(problem: Problem, *, any_order: bool = True) -> ReferenceFront | None:
    """The stored objectives and bound for this very problem, by default however its products are listed."""
    if not (found := _locate(problem, any_order)):
        return None
    path, about = found
    with np.load(path) as arrays:
        stored = arrays["front"], arrays["bound"], about["complete"]
    return ReferenceFront(problem.shop, problem.rules, *stored, f"the stored front of {about['name']}")


def find(shop: AnyShop, rules: Rules, *, any_order: bool = True) -> ReferenceFront | None:
    """`find_for` the shop's default objectives."""
    return find_for(Problem(shop, rules, objectives_of(shop)), any_order=any_order)


def stored_front(
    shop: AnyShop,
    *,
    sequencing: Sequencing | None = None,
    switching: bool = True,
    **convention: Unpack[Convention],
) -> Result:
    """The stored front of this shop as a result, every schedule rebuilt and checked.

    Args:
        shop: A built-in shop, or one with the same numbers.
        sequencing: As for `solve`.
        switching: Likewise.
        convention: Likewise: `on_from`, `on_until`, `first_cycle` and `base_power`.
    """
    problem = Problem.of(shop, sequencing, switching, **convention)
    if problem.line is None or not (found := _locate(problem, any_order=False)):
        raise InputError(f"{shop.name}: the library has no front for this shop under {problem.rules}")
    path, about = found
    with np.load(path) as arrays:
        starts = _earliest(problem.line.shop, arrays["orders"], np.cumsum(arrays["wake_ups"], axis=0))
        stored = zip(starts, arrays["front"].tolist(), arrays["proved"].tolist(), strict=True)
        bound = tuple(map(tuple, arrays["bound"].tolist()))
    front = Front(_schedule(problem, problem.line, start, x, y, proved) for start, (x, y), proved in stored)
    for point in front:
        if not (audit := audit_of(point)):
            raise InputError(f"{path}: the stored front is damaged: {audit.violations[0]}")
    stopped = "proved" if about["complete"] else "time limit"
    made = (about["method"], about["seed"], about["seconds"], stopped)
    return Result(
        shop,
        problem.rules,
        front,
        bound,
        about["complete"],
        *made,
        deepcopy(about["settings"]),
        dict(about["versions"]),
    )


def _schedule(
    problem: Problem, line: LineView, start: Floats, makespan: float, energy: float, proved: bool
) -> Schedule:
    """The line shop's starts, in the layout of the problem's own shop."""
    if isinstance(problem.shop, Shop):
        return Schedule(problem.shop, problem.rules, start, makespan, energy, proved)
    exists = general_facts_of(problem.shop).exists
    own = np.full(exists.shape, np.nan)
    own[exists] = start[line.rows, line.columns]
    return Schedule(problem.shop, problem.rules, own, makespan, energy, proved, np.where(exists, 0, -1))


def rebuilt(point: Schedule, order: Ints) -> Schedule:
    """The schedule that the library would give back for `point`. It is never longer or costlier."""
    assert isinstance(point.shop, Shop)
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
    words = ["free"] * (rules.sequencing == "free") + [flag.removeprefix("--") for flag in flags_of(rules)]
    return "".join(f".{word.replace(' ', '-')}" for word in words)


def _catalogue() -> Iterator[tuple[Path, dict[str, Any]]]:
    for path in FOLDER.glob("*.npz"):
        status = path.stat()
        yield path, _about(path, (status.st_ino, status.st_mtime_ns, status.st_size))


@cache
def _about(path: Path, _state: tuple[int, int, int]) -> dict[str, Any]:
    """Remembered until the file's state changes, since a lookup goes through every entry."""
    with np.load(path) as arrays:
        about: dict[str, Any] = json.loads(arrays["about"].tobytes())
    return about


def _locate(problem: Problem, any_order: bool) -> tuple[Path, dict[str, Any]] | None:
    """Only what a line shop and its rules say in full can be stored."""
    if problem.line is None:
        return None
    key = "fingerprint_in_any_order" if any_order else "fingerprint"
    wanted = fingerprint(problem.line.shop, any_order=any_order), problem.rules
    return next((item for item in _catalogue() if (item[1][key], Rules(**item[1]["rules"])) == wanted), None)


def _natural(name: str) -> list[str]:
    return [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


def _wake_ups(point: Schedule) -> Ints:
    """In grid steps, by machine and product; 0 for an operation that is not one."""
    assert isinstance(point.shop, Shop)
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
