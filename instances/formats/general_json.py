"""A general shop as JSON: format 2."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import MISSING
from datetime import datetime
from typing import Any, TypeVar

from remanopt.common import limits
from remanopt.common.errors import Faults, InputError, located, shown, suggestion
from remanopt.common.values import as_duration
from remanopt.instances.fields import changed_fields
from remanopt.instances.general import GeneralMachine, GeneralShop, Option, Product
from remanopt.instances.shop import Units

T = TypeVar("T")

FORMAT = 2


def to_dict(shop: GeneralShop) -> dict[str, Any]:
    """The shop as plain lists and dictionaries, without what is at its default."""
    data = {"format": FORMAT, **_plain(shop)}
    lists = {key: data.pop(key) for key in ("machines", "products")}
    return data | lists


def _plain(value: Any) -> Any:
    if isinstance(value, Option):
        return {"machine": value.machine, "time": value.time, "power": value.power, **changed_fields(value)}
    if isinstance(value, GeneralShop | GeneralMachine | Product | Units):
        return {key: _plain(item) for key, item in changed_fields(value).items()}
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return value.isoformat() if isinstance(value, datetime) else value


def to_shop(data: dict[str, Any], where: object, time_step: float | None) -> GeneralShop:
    """Check a parsed instance and build its shop. A `time_step` rounds every duration up."""
    return _Reader(where, time_step).shop(data)


class _Reader:
    def __init__(self, where: object, time_step: float | None) -> None:
        self.where, self.time_step = where, time_step

    def shop(self, data: dict[str, Any]) -> GeneralShop:
        with located(self.where):
            given = _keys({key: value for key, value in data.items() if key != "format"}, GeneralShop)
            with located("units"):
                given["units"] = Units(**_keys(given.get("units", {}), Units))
            if "start" in given:
                given["start"] = _as_date(given["start"])
        faults = Faults(self.where)
        given["machines"] = self.records(given, "machines", limits.MACHINES, self.machine, faults)
        given["products"] = self.records(given, "products", limits.PRODUCTS, self.product, faults)
        faults.raise_any()
        with located(self.where):
            return GeneralShop(**given)

    def records(
        self, given: dict[str, Any], key: str, most: int, read: Callable[[object], T], faults: Faults
    ) -> list[T]:
        with located(f"{self.where}, {key}"):
            limits.check_count(len(_as_list(given[key])), most, key)
        records = []
        for index, item in enumerate(given[key]):
            with faults.collecting(), located(f"{self.where}, {key}[{index}]"):
                records.append(read(item))
        return records

    def machine(self, data: object) -> GeneralMachine:
        given = self.rounded(_keys(data, GeneralMachine), "on_time", "off_time")
        if isinstance(rows := given.get("changeovers"), dict):
            given["changeovers"] = {
                family: self.rounded(row, *row) if isinstance(row, dict) else row
                for family, row in rows.items()
            }
        return GeneralMachine(**given)

    def product(self, data: object) -> Product:
        given = _keys(data, Product)
        with _named("product", given["name"]):
            for key in ("disassembly", "assembly"):
                given[key] = self.chain(given.get(key, []), key)
            if isinstance(lines := given.get("lines"), dict):
                given["lines"] = {n: self.chain(chain, f"lines[{shown(n)}]") for n, chain in lines.items()}
        return Product(**given)

    def chain(self, data: object, path: str) -> list[list[Option]]:
        with located(path):
            operations = _as_list(data)
        chain: list[list[Option]] = []
        for step, options in enumerate(operations):
            if not isinstance(options, list):
                raise InputError(f"{path}[{step}]: an operation is a list of options, not {shown(options)}")
            chain.append([])
            for index, option in enumerate(options):
                with located(f"{path}[{step}][{index}]"):
                    given = _keys(option, Option, also_required=("power",))
                    chain[-1].append(Option(**self.rounded(given, "time", "setup")))
        return chain

    def rounded(self, given: dict[str, Any], *durations: str) -> dict[str, Any]:
        if self.time_step is None:
            return given
        result = dict(given)
        for key in given.keys() & durations:
            with located(key):
                result[key] = as_duration(given[key], self.time_step)
        return result


@contextmanager
def _named(kind: str, name: object) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{kind} {shown(name)}, {error}") from None


def _keys(data: object, record: Any, also_required: tuple[str, ...] = ()) -> dict[str, Any]:
    """The entries of an object whose keys are the fields of `record`. A null counts as left out."""
    if not isinstance(data, dict):
        raise InputError(f"expected an object, not {shown(data)}")
    known = record.__dataclass_fields__
    for key in data:
        if key not in known:
            raise InputError(f"unknown key {shown(key)}{suggestion(str(key), known)}")
    given = {key: value for key, value in data.items() if value is not None}
    for key, each in known.items():
        if key not in given and (key in also_required or each.default is each.default_factory is MISSING):
            raise InputError(f"the key {shown(key)} is missing")
    return given


def _as_list(value: object) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"expected a list, not {shown(value)}")
    return value


def _as_date(value: Any) -> datetime:
    try:
        return datetime.fromisoformat(value)
    except (TypeError, ValueError):
        example = "2027-01-04T06:00:00+01:00"
        raise InputError(f"start: expected a date such as {example}, not {shown(value)}") from None
