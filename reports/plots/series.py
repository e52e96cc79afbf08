"""What `plot_front` is given, sorted into results and bare points."""

import os
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from remanopt.common.errors import InputError, listed, shown
from remanopt.reports.overlay import labelled
from remanopt.schedules.objectives import Objectives
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Floats, Front, Schedule

_PAIRS = [Objectives(a, b) for a in ("makespan", "tardiness") for b in ("energy", "cost")]


def labelled_series(given: Any, objectives: Objectives | None) -> dict[str, Result | Floats]:
    """`objectives` are those of the plot so far. They choose among a data frame's columns."""
    names: list[str] | None = None
    if isinstance(given, Mapping):
        names, items = list(map(str, given)), list(given.values())
    elif _is_result(given) or _is_points(given) or not isinstance(given, Iterable):
        items = [given]
    else:
        items = list(given)
        items = [items] if _is_points(items) else items
    if not items:
        raise InputError("there is no result to show")
    found = labelled(own) if (own := [item for item in items if _is_result(item)]) else {}
    objectives = next((result.objectives for result in found.values()), objectives)
    results = iter(found.items())
    series = [
        next(results)
        if _is_result(item)
        else (f"points {number}" if len(items) > 1 else "points", _points(item, objectives))
        for number, item in enumerate(items, 1)
    ]
    return {names[index] if names else label: each for index, (label, each) in enumerate(series)}


def _is_result(given: object) -> bool:
    return isinstance(given, Result | str | os.PathLike)


def _is_points(given: Any) -> bool:
    """A table, or a list whose first item is a schedule or a pair of numbers."""
    if hasattr(given, "columns") or isinstance(given, Front) or getattr(given, "ndim", 0) in (1, 2):
        return True
    first = given[0] if isinstance(given, list | tuple) and given else None
    is_pair = isinstance(first, list | tuple | np.ndarray) and len(first) and isinstance(first[0], Real)
    return bool(is_pair) or isinstance(first, Schedule | Real)


def _points(given: Any, objectives: Objectives | None) -> Floats:
    if hasattr(given, "columns"):
        given = _columns(given, objectives)
    elif isinstance(given, Schedule):
        given = [given]
    if (
        isinstance(given, Front | list | tuple)
        and given
        and all(isinstance(each, Schedule) for each in given)
    ):
        given = [[getattr(each, name) for name in objectives or each.objectives] for each in given]
    try:
        points = np.array(given, dtype=float, ndmin=2)
    except (TypeError, ValueError):
        points = np.empty(0)
    if points.ndim != 2 or points.shape[1] != 2 or not np.isfinite(points).all():
        raise InputError(
            "expected a result, the path of one, or points: an (n, 2) array of finite numbers, such as "
            f"makespan and energy; not this {type(given).__name__}"
        )
    return points


def _columns(frame: Any, objectives: Objectives | None) -> Any:
    names = {str(name).strip().lower(): name for name in frame.columns}
    for pair in [objectives] if objectives else _PAIRS:
        if names.keys() >= set(pair):
            return frame[[names[name] for name in pair]].to_numpy()
    if len(names) == 2 and not names.keys() & {name for pair in _PAIRS for name in pair}:
        return frame.to_numpy()
    wanted = " and ".join(objectives or _PAIRS[0])
    raise InputError(f"the points need the columns {wanted}, but have {listed(list(map(shown, names)))}")
