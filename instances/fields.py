"""Checking the fields of a frozen record, so that a shop that exists is valid and stays so."""

from collections.abc import Callable, ItemsView, Iterator, Mapping, ValuesView
from dataclasses import MISSING, fields
from functools import lru_cache
from typing import Any, TypeVar

from remanopt.common.errors import InputError, shown
from remanopt.common.values import as_items, as_name, check_distinct

T = TypeVar("T")

_as_key = lru_cache(maxsize=4096)(as_name)  # a table of changeovers repeats its names many times


def settle(record: object, key: str, check: Callable[[object], object], owner: str = "") -> None:
    """Replace a field by its checked value."""
    try:
        object.__setattr__(record, key, check(getattr(record, key)))
    except InputError as error:
        raise InputError(f"{owner}{key}: {error}") from None


def settle_optional(record: object, key: str, check: Callable[[object], object], owner: str = "") -> None:
    if getattr(record, key) is not None:
        settle(record, key, check, owner)


def settle_each(record: object, key: str, check: Callable[[object], object], owner: str = "") -> None:
    """Replace a field by a tuple of its checked items."""
    settle(record, key, as_items, owner)
    checked: list[object] = []
    try:
        for item in getattr(record, key):
            checked.append(check(item))
    except InputError as error:
        raise InputError(f"{owner}{key}[{len(checked)}]: {error}") from None
    object.__setattr__(record, key, tuple(checked))


def changed_fields(record: Any) -> dict[str, Any]:
    """The fields of a dataclass that are not at their default."""
    return {
        each.name: value
        for each in fields(record)
        if (value := getattr(record, each.name))
        != (each.default if each.default_factory is MISSING else each.default_factory())
    }


def of_type(kind: type[T]) -> Callable[[object], T]:
    def check(value: object) -> T:
        if not isinstance(value, kind):
            raise InputError(f"expected a {kind.__name__}, not {shown(value)}")
        return value

    return check


def as_pair(value: object, meaning: str) -> tuple[object, object]:
    items = as_items(value)
    if len(items) != 2:
        raise InputError(f"expected a pair, {meaning}, not {shown(value)}")
    return items[0], items[1]


class ByName(Mapping[str, T]):
    """Checked values under checked names, in their given order. It cannot change, so it has a hash."""

    def __init__(self, given: object, check: Callable[[object], T], kind: str) -> None:
        if not isinstance(given, Mapping):
            raise InputError(f"expected one entry for each {kind}, by name, not {shown(given)}")
        names = [_as_key(name) if isinstance(name, str) else as_name(name) for name in given]
        self._values: dict[str, T] = {}
        try:
            for name, value in zip(names, given.values(), strict=True):
                self._values[name] = check(value)
        except InputError as error:
            raise InputError(f"{shown(name)}: {error}") from None
        if len(self._values) < len(names):
            check_distinct(names, kind)

    def items(self) -> ItemsView[str, T]:
        return self._values.items()

    def values(self) -> ValuesView[T]:
        return self._values.values()

    def __getitem__(self, name: str) -> T:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash(frozenset(self._values.items()))

    def __repr__(self) -> str:
        return repr(self._values)
