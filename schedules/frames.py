"""A schedule's operations as columns, and columns as a pandas data frame."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from remanopt.instances.general import AnyShop
from remanopt.instances.line_routes import LineView, as_general
from remanopt.instances.shop import Shop
from remanopt.schedules.moments import Moments


def frame_of(columns: Mapping[str, Sequence[Any]]) -> Any:
    try:
        import pandas
    except ImportError:
        raise ImportError("to_frame() needs pandas: pip install pandas") from None
    return pandas.DataFrame(columns)


def operation_columns(
    shop: AnyShop, start: NDArray[np.float64], option: NDArray[np.int64] | None
) -> dict[str, list[Any]]:
    """One entry for each operation, by product and then along its route."""
    names = ("product", "line", "step", "machine", "mode", "start", "end")
    rows = list(_operations(shop, start, option))
    columns = {name: [row[index] for row in rows] for index, name in enumerate(names)}
    if not any(columns["mode"]):
        del columns["mode"]
    if (moments := Moments(shop)).calendar:
        columns["starts_at"] = list(map(moments.date, columns["start"]))
        columns["ends_at"] = list(map(moments.date, columns["end"]))
    return columns


def _operations(
    shop: AnyShop, start: NDArray[np.float64], option: NDArray[np.int64] | None
) -> Iterator[tuple[Any, ...]]:
    general = as_general(shop)
    breaks = {machine.name: sorted(machine.breaks) for machine in general.machines}
    cells = LineView.of(shop)[1:] if isinstance(shop, Shop) else np.nonzero(~np.isnan(start))
    starts = start[cells].tolist()
    choices = [0] * len(starts) if option is None else option[cells].tolist()
    places = ((product.name, *operation) for product in general.products for operation in product.operations)
    for (product, line, step, options), begin, choice in zip(places, starts, choices, strict=True):
        own = options[choice]
        yield product, line, step, own.machine, own.mode, begin, _end(begin, own.time, breaks[own.machine])


def _end(start: float, time: float, breaks: Sequence[tuple[float, float]]) -> float:
    """Work pauses at each break. Breaks are sorted, and may overlap."""
    end, reopened = round(start + time, 6), start
    for begin, until in breaks:
        if begin >= end:
            break
        if until > reopened:
            end, reopened = round(end + until - max(begin, reopened), 6), until
    return end
