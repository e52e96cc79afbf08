"""Data frames, of pandas or any library like it, as the tables that they would be in a file."""

import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from remanopt.common.errors import InputError
from remanopt.common.tables.delimited import join_rows

FRAME = "the data frame"


def is_frame(source: object) -> bool:
    return isinstance(source, Mapping) or (hasattr(source, "columns") and not callable(source.columns))


def labels_of(frame: Any) -> list[Any]:
    return list(frame if isinstance(frame, Mapping) else getattr(frame, "column_names", frame.columns))


def has_header(frame: Any) -> bool:
    """Not so a frame made from an array, whose labels are just numbers."""
    return any(isinstance(label, str) for label in labels_of(frame))


def as_rows(frame: Any) -> list[tuple[Any, ...]]:
    labels = labels_of(frame)
    if len(set(labels)) < len(labels):
        raise InputError(f"{FRAME}: two columns have the same name")
    try:
        return list(zip(*(_values(frame[label]) for label in labels), strict=True))
    except (TypeError, ValueError):
        raise InputError(f"{FRAME}: expected columns of equal length, by their names") from None


def as_csv(frame: Any) -> bytes:
    """An index that has names, such as that of `set_index("run")`, counts as columns."""
    names = [name for name in getattr(getattr(frame, "index", None), "names", ()) if name is not None]
    if names := [name for name in names if name not in labels_of(frame)]:
        frame = frame.reset_index(level=names)
    return join_rows([[*map(str, labels_of(frame))], *([*map(_cell, row)] for row in as_rows(frame))], "\t")


def _values(column: Any) -> list[Any]:
    return column.to_pylist() if hasattr(column, "to_pylist") else list(column)


def _cell(value: object) -> object:
    if isinstance(value, bool | np.bool_):
        return str(value)
    if isinstance(value, Real):
        return "" if math.isnan(value) else float(str(value))  # by its digits, so that a 32-bit 0.1 stays 0.1
    if isinstance(value, Iterable) and not isinstance(value, str):
        return join_rows([list(map(str, value))], ",").decode("utf-8-sig").strip()
    return "" if value is None or str(value) in ("<NA>", "NaT") else str(value)
