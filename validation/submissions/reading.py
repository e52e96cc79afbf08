"""A submission from a file, or from whatever a Python caller has at hand."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from remanopt.common import limits
from remanopt.common.decoding import decode
from remanopt.common.errors import InputError
from remanopt.common.files import read_bytes
from remanopt.common.json_text import parse_json
from remanopt.instances.fingerprint import fingerprint
from remanopt.instances.shop import Shop
from remanopt.schedules import result_file
from remanopt.schedules.orders import Order, order_of
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Floats, Schedule
from remanopt.validation.submissions.submission import ClaimedSchedule, Submission
from remanopt.validation.submissions.tables import parse_order, read_submission

Submittable = str | os.PathLike[str] | Result | Schedule | Iterable[Schedule] | Iterable[Order] | ArrayLike


def submit(
    source: Submittable, shop: Shop, *, encoding: str | None = None, starts: bool = False
) -> Submission:
    """With `starts`, an array of machines by products is one schedule, even if it has two columns."""
    if isinstance(source, str | os.PathLike):
        return _from_file(source, shop, encoding)
    if isinstance(source, Result):
        return _from_result(source, shop, None)
    if isinstance(source, Schedule):
        return _from_schedules([source], shop)
    if not isinstance(source, Iterable):
        raise InputError(
            f"expected a file, a result, schedules, points or orders, not {type(source).__name__}"
        )
    items: Any = np.atleast_1d(source) if isinstance(source, np.ndarray) else list(source)
    if len(items) and all(isinstance(item, Schedule) for item in items):
        return _from_schedules(list(items), shop)
    numbers = _as_numbers(items)
    if starts and numbers is not None and numbers.shape == (len(shop.machines), len(shop.products)):
        return Submission(shop, schedules=(ClaimedSchedule(numbers),))
    if numbers is not None and (numbers.shape[-1] == 2 or not numbers.size) and numbers.ndim <= 2:
        if not np.isfinite(numbers).all():
            raise InputError("every makespan and energy must be a finite number")
        return Submission(shop, points=numbers.reshape(-1, 2))
    if numbers is not None and numbers.shape[1:] != (len(shop.products),):
        table = f", or starts for {len(shop.machines)} machines by {len(shop.products)} products" * starts
        raise InputError(f"expected (makespan, energy) pairs or orders{table}, not the shape {numbers.shape}")
    orders = (
        (parse_order if isinstance(item, str) else order_of)(shop, item, f"orders[{index}]")
        for index, item in enumerate(items)
    )
    return Submission(shop, orders=tuple(orders))


def shop_of(source: object) -> Shop | None:
    """The shop that a result, a schedule or a result file is for."""
    if isinstance(source, Result | Schedule):
        return source.shop
    if isinstance(source, str | os.PathLike) and (Path(source).suffix == ".json" or Path(source).is_dir()):
        return result_file.read_result(source).shop
    return None


def _as_numbers(items: ArrayLike) -> Floats | None:
    """None where there is text, so that products called "1" and "2" stay names."""
    try:
        return None if np.asarray(items).dtype.kind in "US" else np.array(items, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return None


def _from_file(path: str | os.PathLike[str], shop: Shop, encoding: str | None) -> Submission:
    file = str(Path(path, result_file.RESULT_NAME) if os.path.isdir(path) else path)  # noqa: PTH112
    data = read_bytes(file, limits.RESULT_BYTES)
    looks_like_json = re.match(rb"[\s\x80-\xff]*\{", data[:1000].replace(b"\0", b""))
    if looks_like_json or (file.lower().endswith(".json") and data.strip()):
        return _from_result(
            result_file.from_dict(parse_json(decode(data, file, encoding), file), file), shop, file
        )
    if len(data) > limits.FILE_BYTES:
        raise InputError(
            f"{file}: the table is too large: the limit is {limits.FILE_BYTES // limits.MEGABYTE} MB"
        )
    return read_submission(file, data, shop, encoding)


def _from_result(result: Result, shop: Shop, file: str | None) -> Submission:
    _require_same(result.shop, shop, file or "the result")
    return Submission(result.shop, file, result.rules, _claims(list(result.front)), result=result)


def _from_schedules(schedules: list[Schedule], shop: Shop) -> Submission:
    first = schedules[0]
    _require_same(first.shop, shop, "the schedule")
    if any(other.rules != first.rules or other.shop != first.shop for other in schedules):
        raise InputError("the schedules are not all for one shop and the same rules")
    return Submission(first.shop, None, first.rules, _claims(schedules))


def _claims(schedules: list[Schedule]) -> tuple[ClaimedSchedule, ...]:
    return tuple(
        ClaimedSchedule(
            point.start, point.makespan, point.energy, f"point {number}" if len(schedules) > 1 else ""
        )
        for number, point in enumerate(schedules, 1)
    )


def _require_same(theirs: Shop, shop: Shop, what: str) -> None:
    if theirs != shop and fingerprint(theirs, any_order=True) != fingerprint(shop, any_order=True):
        sizes = [f"{len(one.products)} products on {len(one.machines)} machines" for one in (theirs, shop)]
        difference = "its times, powers or lines differ" if sizes[0] == sizes[1] else ", not ".join(sizes)
        raise InputError(f"{what}: it is for another instance ({theirs.name}) than {shop.name}: {difference}")
