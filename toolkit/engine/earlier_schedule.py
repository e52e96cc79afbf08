"""The operations of an earlier schedule by their names, at times that mean the same in a changed shop."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from remanopt.common import units
from remanopt.common.errors import InputError, shown, warn
from remanopt.common.numbers import number
from remanopt.instances.dates import Calendar
from remanopt.instances.general import AnyShop
from remanopt.instances.line_routes import LineView, as_general
from remanopt.instances.shop import Shop
from remanopt.schedules.result import Result
from remanopt.schedules.result_file import read_result
from remanopt.schedules.schedule import Schedule

Earlier = Schedule | Result | str | os.PathLike[str]


class Placed(NamedTuple):
    """An operation of a schedule. What a table does not state is None."""

    product: str
    line: str | None
    step: int | None
    machine: str
    mode: str | None
    start: float

    def __str__(self) -> str:
        return f"product {shown(self.product)} on {shown(self.machine)} at {number(self.start)}"


def placed_operations(earlier: Earlier, shop: AnyShop) -> tuple[str, list[Placed]]:
    """What messages call the earlier schedule, and its operations in the time of `shop`."""
    if not isinstance(earlier, Schedule | Result | str | os.PathLike):
        raise InputError(f"replan must be a schedule, a result or a file, not {type(earlier).__name__}")
    where = "the earlier schedule" if isinstance(earlier, Schedule | Result) else str(earlier)
    if not isinstance(earlier, Schedule | Result):
        if not (os.path.isdir(earlier) or Path(earlier).suffix.lower() == ".json"):  # noqa: PTH112 (never raises)
            return where, _table_rows(Path(earlier), shop)
        earlier = read_result(earlier)
    schedule = earlier if isinstance(earlier, Schedule) else _followed(earlier, where)
    translated = _translation(schedule.shop, shop)
    return where, [each._replace(start=round(translated(each.start), 3)) for each in _operations(schedule)]


def _table_rows(path: Path, shop: AnyShop) -> list[Placed]:
    from remanopt.validation.submissions.schedule_rows import schedule_rows

    return [
        Placed(row.product, row.line or None, row.step, row.machine, row.mode or None, round(row.start, 3))
        for row in schedule_rows(path, shop)
        if row.start is not None
    ]


def _followed(result: Result, where: str) -> Schedule:
    if not result.front:
        raise InputError(f"{where}: it has no schedule")
    if len(result.front) > 1:
        warn(
            f"{where}: of its {len(result.front)} schedules the knee is taken, as by pick. "
            "If the shop followed another, give the file that pick wrote"
        )
    return result.pick()


def _operations(schedule: Schedule) -> Iterator[Placed]:
    shop = schedule.shop
    if isinstance(shop, Shop):
        _, rows, columns = LineView.of(shop)
        starts, chosen = schedule.start[rows, columns].tolist(), [0] * len(rows)
    else:
        assert schedule.option is not None
        starts, chosen = (each[schedule.option >= 0].tolist() for each in (schedule.start, schedule.option))
    places = ((p.name, operation) for p in as_general(shop).products for operation in p.operations)
    for (product, (line, step, options)), start, option in zip(places, starts, chosen, strict=True):
        yield Placed(product, line, step, options[option].machine, options[option].mode, start)


def _translation(earlier: AnyShop, shop: AnyShop) -> Callable[[float], float]:
    """By the dates where both shops have a start, and else by their units."""
    then, now = Calendar.of(earlier), Calendar.of(shop)
    if then and now:
        return lambda time: now.time_of(then.date_of(time))
    old, new = earlier.units.time, shop.units.time
    factor = units.factor(old, new) if old in units.SECONDS and new in units.SECONDS else 1
    return lambda time: float(time * factor)
