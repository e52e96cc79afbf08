"""A submission from Python objects: a result, schedules, arrays of starts, pairs or orders."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from remanopt.common.errors import InputError
from remanopt.instances.fingerprint import fingerprint
from remanopt.instances.general import AnyShop, GeneralShop
from remanopt.schedules.objectives import measures_of
from remanopt.schedules.orders import order_of
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Floats, Schedule
from remanopt.validation.submissions import frames
from remanopt.validation.submissions.schedule_tables import start_shape
from remanopt.validation.submissions.submission import ClaimedSchedule, Stated, Submission
from remanopt.validation.submissions.tables import parse_order


def from_object(source: Any, shop: AnyShop, starts: bool) -> Submission:
    """With `starts`, an array in the shape of a schedule is one, even if it has two columns."""
    if isinstance(source, Result):
        return from_result(source, shop, None)
    if is_schedule_dict(source):
        source = [source]
    if frames.is_frame(source):
        source = frames.as_rows(source)
    if not isinstance(source, Schedule | Iterable):
        raise InputError(
            f"expected a file, a result, schedules, points or orders, not {type(source).__name__}"
        )
    if isinstance(source, np.ndarray):
        items: Any = np.atleast_1d(source)
    else:
        items = [source] if isinstance(source, Schedule) else list(source)
    if len(items) and all(isinstance(item, Schedule) for item in items):
        return _from_schedules(items, shop)
    numbers, shape = _as_numbers(items), start_shape(shop)
    are_pairs = numbers is not None and (numbers.shape[-1] == 2 or not numbers.size) and numbers.ndim <= 2
    if (starts or not are_pairs) and (schedules := _as_starts(items, shop, numbers, starts)):
        return Submission(shop, schedules=schedules)
    if numbers is not None and are_pairs:
        if not np.isfinite(numbers).all():
            raise InputError("every makespan and energy must be a finite number")
        points = numbers.reshape(-1, 2)
        is_single = getattr(items, "dtype", None) == np.float32
        return Submission(shop, points=points, rounding=np.abs(points) * 2.0**-24 * is_single)
    if numbers is not None and numbers.shape[1:] != (len(shop.products),):
        axes = "products by {1} operations" if isinstance(shop, GeneralShop) else "machines by {1} products"
        table = f"starts for {{0}} {axes}".format(*shape)
        raise InputError(
            f"expected (makespan, energy) pairs, orders, or {table}, not the shape {numbers.shape}"
        )
    orders = (
        (parse_order if isinstance(item, str) else order_of)(shop, item, f"orders[{index}]")
        for index, item in enumerate(items)
    )
    return Submission(shop, orders=tuple(orders))


def is_schedule_dict(source: object) -> bool:
    """Whether it is like a point of a result file, with `start` and perhaps `option` and claims."""
    return isinstance(source, dict) and "start" in source and "machine" not in source


def from_result(result: Result, shop: AnyShop, file: str | None) -> Submission:
    _require_same(result.shop, shop, file or "the result")
    return Submission(result.shop, file, _terms(result), _claimed(result.front), result=result)


def _from_schedules(schedules: Sequence[Schedule], shop: AnyShop) -> Submission:
    first = schedules[0]
    _require_same(first.shop, shop, "the schedule")
    if any(_terms(other) != _terms(first) or other.shop != first.shop for other in schedules):
        raise InputError("the schedules are not all for one shop and the same rules")
    return Submission(first.shop, None, _terms(first), _claimed(schedules))


def _terms(source: Result | Schedule) -> dict[str, Any]:
    return {**vars(source.rules), "objectives": source.objectives}


def _claimed(schedules: Sequence[Schedule]) -> tuple[ClaimedSchedule, ...]:
    names = measures_of(schedules[0].shop) if schedules else ()
    return tuple(
        ClaimedSchedule(
            point.start,
            point.option,
            {name: Stated(value) for name in names if (value := getattr(point, name)) is not None},
            f"point {number}" if len(schedules) > 1 else "",
        )
        for number, point in enumerate(schedules, 1)
    )


def _as_starts(
    items: Any, shop: AnyShop, numbers: Floats | None, starts: bool
) -> tuple[ClaimedSchedule, ...]:
    """One array of starts or a list of them, each for a general shop also as a dict with its options."""
    whole = _as_schedule(items, shop)
    looks_like_orders = (
        numbers is not None
        and numbers.ndim == 2
        and (np.array_equal(np.sort(numbers), np.indices(numbers.shape)[1]))
    )
    if whole and (starts or not looks_like_orders):
        return (whole,)
    each = [_as_schedule(item, shop) for item in items]
    if not all(each):
        return ()
    labels = (f"schedule {number}" if len(each) > 1 else "" for number in range(1, len(each) + 1))
    return tuple(one._replace(label=label) for one, label in zip(each, labels, strict=True) if one)


def _as_schedule(item: Any, shop: AnyShop) -> ClaimedSchedule | None:
    given = item if isinstance(item, dict) else {"start": item}
    start = _as_table(given.get("start"), shop)
    if start is None:
        return None
    option = _as_table(given["option"], shop) if "option" in given else None
    if "option" in given and option is None:
        raise InputError("the options of a schedule must have the shape of its starts")
    claims = {name: _as_claim(name, given[name]) for name in measures_of(shop) if name in given}
    return ClaimedSchedule(start, option, claims)


def _as_claim(name: str, value: Any) -> Stated:
    try:
        return Stated(float(value))
    except (TypeError, ValueError):
        raise InputError(f"a schedule's {name} must be a number") from None


def _as_table(rows: Any, shop: AnyShop) -> Floats | None:
    """In a general shop, each product's row may be just as long as its operations."""
    shape = start_shape(shop)
    if isinstance(shop, GeneralShop) and isinstance(rows, list | tuple):
        lengths = [len(row) if isinstance(row, list | tuple | np.ndarray) else -1 for row in rows]
        if lengths == [len(product.operations) for product in shop.products]:
            rows = [[*row, *[None] * (shape[1] - len(row))] for row in rows]
    numbers = _as_numbers(rows)
    return numbers if numbers is not None and numbers.shape == shape else None


def _as_numbers(items: Any) -> Floats | None:
    """None where there is text, so that products called "1" and "2" stay names."""
    try:
        return None if np.asarray(items).dtype.kind in "US" else np.array(items, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return None


def _require_same(theirs: AnyShop, shop: AnyShop, what: str) -> None:
    if theirs != shop and fingerprint(theirs, any_order=True) != fingerprint(shop, any_order=True):
        sizes = [f"{len(one.products)} products on {len(one.machines)} machines" for one in (theirs, shop)]
        difference = "its times, powers or lines differ" if sizes[0] == sizes[1] else ", not ".join(sizes)
        raise InputError(f"{what}: it is for another instance ({theirs.name}) than {shop.name}: {difference}")
