"""result.json: format 1 wherever that holds the content, and else format 2."""

import math
import os
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic_core import to_json

from remanopt.common.errors import InputError, located
from remanopt.common.files import replacing
from remanopt.instances.formats import json_format
from remanopt.instances.general import AnyShop, GeneralShop
from remanopt.instances.line_routes import as_general
from remanopt.instances.shop import Shop
from remanopt.schedules.kept import Kept, KeptOperation
from remanopt.schedules.objectives import Objectives, measures_of, objectives_of
from remanopt.schedules.result import Result
from remanopt.schedules.result_schema import KeptPart, Point, validated
from remanopt.schedules.rules import Rules, convention_of
from remanopt.schedules.schedule import Floats, Front, Schedule

RESULT_NAME = "result.json"
CERTIFIED = "certified_hypervolume"  # among the settings, since format 1 allows no new key elsewhere


def write_result(result: Result, path: str | os.PathLike[str]) -> None:
    """Replace `path` in one step. Each key and each point has a line of its own.

    Args:
        result: From `solve`, `evaluate` or `read_result`.
        path: The file to write.
    """
    head = {
        **_problem_entries(result),
        "method": result.method,
        "seed": result.seed,
        "seconds": result.seconds,
        "stopped": result.stopped,
        "settings": {**result.settings, CERTIFIED: result.certified_hypervolume},
        "versions": dict(result.versions),
        "energy_floor": result.energy_floor,
        "complete": result.complete,
        "instance": json_format.to_dict(result.shop),
        "bound": result.bound,
    }
    measures = measures_of(result.shop)
    with replacing(path) as stream:
        stream.write(b"{\n")
        for key, value in head.items():
            stream.write(b'"%s": %s,\n' % (key.encode(), to_json(value, fallback=_as_python)))
        stream.write(b'"points": [')
        for index, point in enumerate(result.front):
            entry = {name: getattr(point, name) for name in (*measures, "proved")} | _tables(point)
            stream.write((b",\n" if index else b"\n") + to_json(entry, fallback=_as_python))
        stream.write(b"\n]}\n")


def _problem_entries(result: Result) -> dict[str, Any]:
    rules, kept = result.rules, result.kept
    is_plain = isinstance(result.shop, Shop) and not (convention_of(rules) or result.constrained or kept)
    if is_plain and result.front:
        return {"format": 1, "rules": {"sequencing": rules.sequencing, "switching": rules.switching}}
    entries = {"format": 2, "rules": asdict(rules), "objectives": list(result.objectives)}
    if result.constrained:
        entries["constrained"] = True
    if kept:
        entries["kept"] = {"moment": kept.moment, "operations": [each._asdict() for each in kept.operations]}
    return entries


def _as_python(value: np.generic) -> object:
    return value.item()


def _tables(point: Schedule) -> dict[str, list[list[Any]]]:
    skipped, filled = np.isnan(point.start), np.nan_to_num(point.start)
    whole = filled.astype(np.int64)
    cells = whole if np.array_equal(whole, filled) else filled
    if point.option is None:
        return {"start": (np.where(skipped, None, cells) if skipped.any() else cells).tolist()}  # type: ignore[call-overload]
    counts = (point.option >= 0).sum(axis=1).tolist()
    return {
        name: [row[:count] for row, count in zip(table.tolist(), counts, strict=True)]
        for name, table in (("start", cells), ("option", point.option))
    }


def read_result(path: str | os.PathLike[str]) -> Result:
    """Read a result. Its claims are read, not checked: `check` does that.

    Args:
        path: A result.json, or the folder that holds it.
    """
    file = Path(path) / RESULT_NAME if os.path.isdir(path) else Path(path)  # noqa: PTH112 (never raises)
    return from_dict(json_format.load_json(file), str(file))


def from_dict(data: object, where: str) -> Result:
    """The result in parsed JSON. `where` names its source in errors."""
    file = validated(data, where)
    shop = json_format.from_dict(file.instance, f"{where}: instance")
    with located(f"{where}: rules"):
        rules = Rules(**dict(file.rules))
    with located(f"{where}: objectives"):
        objectives = objectives_of(shop, file.objectives)
    points = _Points(shop, rules, objectives)
    front = Front(points.read(point, f"{where}: points[{index}]") for index, point in enumerate(file.points))
    bound = tuple(sorted((_tidy(first), _tidy(second)) for first, second in file.bound))
    described = file.model_dump(include={"method", "seed", "seconds", "stopped", "settings", "versions"})
    described["settings"].pop(CERTIFIED, None)  # it follows from the front and the bound
    kept = _kept(file.kept, as_general(shop), f"{where}: kept") if file.kept else None
    described |= {"objectives": objectives, "constrained": file.constrained, "kept": kept}
    result = Result(shop, rules, front, bound, file.complete, **described)
    if file.energy_floor is not None and not math.isclose(file.energy_floor, result.energy_floor):
        raise InputError(
            f"{where}: energy_floor: {_tidy(file.energy_floor)} is not the instance's, {result.energy_floor}"
        )
    return result


class _Points:
    """A line shop's tables have a row for each machine, and a general shop's one for each product."""

    def __init__(self, shop: AnyShop, rules: Rules, objectives: Objectives) -> None:
        self.shop, self.rules, self.objectives, self.measures = shop, rules, objectives, measures_of(shop)
        if isinstance(shop, Shop):
            self.lengths, self.nouns = [len(shop.products)] * len(shop.machines), ("machine", "product")
        else:
            self.lengths, self.nouns = [len(p.operations) for p in shop.products], ("product", "operation")

    def read(self, point: Point, where: str) -> Schedule:
        wanted = {*self.measures, *["option"] * isinstance(self.shop, GeneralShop)}
        for key in ("tardiness", "cost", "option"):
            if (getattr(point, key) is None) == (key in wanted):
                cause = "this key is missing" if key in wanted else "this instance has none"
                raise InputError(f"{where}.{key}: {cause}")
        start: Floats = self._table(point.start, np.nan, f"{where}.start", "starts")
        option = None if point.option is None else self._table(point.option, -1, f"{where}.option", "options")
        values: dict[str, Any] = {name: _tidy(getattr(point, name)) for name in self.measures}
        return Schedule(
            self.shop,
            self.rules,
            start,
            proved=point.proved,
            option=option,
            objectives=self.objectives,
            **values,
        )

    def _table(self, rows: Sequence[list[Any]], filler: float, where: str, what: str) -> NDArray[Any]:
        if len(rows) != len(self.lengths):
            raise InputError(
                f"{where}: expected {len(self.lengths)} rows, one for each {self.nouns[0]}, "
                f"but found {len(rows)}"
            )
        for index, (row, length) in enumerate(zip(rows, self.lengths, strict=True)):
            if len(row) != length:
                raise InputError(
                    f"{where}[{index}]: expected {length} {what}, one for each {self.nouns[1]}, "
                    f"but found {len(row)}"
                )
        width = max(self.lengths)
        return np.array([row + [filler] * (width - len(row)) for row in rows], dtype=type(filler))


def _kept(part: KeptPart, shop: GeneralShop, where: str) -> Kept:
    operations = [KeptOperation(o.product, o.operation, o.option, _tidy(o.start)) for o in part.operations]
    for index, (product, operation, option, _) in enumerate(operations):
        try:
            shop.products[product].operations[operation].options[option]
        except IndexError:
            raise InputError(
                f"{where}.operations[{index}]: the instance has no such operation or option"
            ) from None
    return Kept(_tidy(part.moment), tuple(operations))


def _tidy(value: float) -> float:
    return int(value) if value.is_integer() and abs(value) < 2**53 else value
