"""result.json, format 1."""

import math
import os
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, FailFast, Field, ValidationError
from pydantic_core import to_json

from remanopt.common.errors import InputError
from remanopt.common.files import replacing
from remanopt.instances.formats import json_format
from remanopt.instances.shop import Shop
from remanopt.schedules.result import Result
from remanopt.schedules.rules import Rules, Sequencing
from remanopt.schedules.schedule import Floats, Front, Schedule

FORMAT = 1
RESULT_NAME = "result.json"


class _Strict(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False)


class _Rules(_Strict):
    sequencing: Sequencing
    switching: bool


class _Point(_Strict):
    makespan: float
    energy: float
    proved: bool = False
    start: Annotated[list[Annotated[list[float | None], FailFast()]], FailFast()]


class _File(_Strict):
    format: Literal[1]
    instance: dict[str, Any]
    rules: _Rules
    method: str = "unknown"
    seed: int = 0
    seconds: float = 0
    stopped: str = "unknown"
    settings: dict[str, Any] = {}
    versions: dict[str, str] = {}
    energy_floor: float | None = None
    complete: bool = False
    points: list[_Point] = Field(min_length=1, fail_fast=True)
    bound: list[Annotated[list[float], Field(min_length=2, max_length=2)]] = Field([], fail_fast=True)


def write_result(result: Result, path: str | os.PathLike[str]) -> None:
    """Replace `path` in one step. Each key and each point has a line of its own."""
    head = {
        "format": FORMAT,
        "rules": {"sequencing": result.rules.sequencing, "switching": result.rules.switching},
        "method": result.method,
        "seed": result.seed,
        "seconds": result.seconds,
        "stopped": result.stopped,
        "settings": dict(result.settings),
        "versions": dict(result.versions),
        "energy_floor": result.energy_floor,
        "complete": result.complete,
        "instance": json_format.to_dict(result.shop),
        "bound": result.bound,
    }
    with replacing(path) as stream:
        stream.write(b"{\n")
        for key, value in head.items():
            stream.write(b'"%s": %s,\n' % (key.encode(), to_json(value, fallback=_as_python)))
        stream.write(b'"points": [')
        for index, point in enumerate(result.front):
            entry = {"makespan": point.makespan, "energy": point.energy, "proved": point.proved}
            entry_json = to_json(entry | {"start": _cells(point.start)}, fallback=_as_python)
            stream.write((b",\n" if index else b"\n") + entry_json)
        stream.write(b"\n]}\n")


def _as_python(value: np.generic) -> object:
    return value.item()


def _cells(start: Floats) -> list[list[float | None]]:
    skipped, filled = np.isnan(start), np.nan_to_num(start)
    whole = filled.astype(np.int64)
    cells = whole if np.array_equal(whole, filled) else filled
    rows: list[list[float | None]] = (np.where(skipped, None, cells) if skipped.any() else cells).tolist()  # type: ignore[call-overload]
    return rows


def read_result(path: str | os.PathLike[str]) -> Result:
    """Read result.json, or the one in a folder. Its claims are read, not checked: `check` does that."""
    file = Path(path) / RESULT_NAME if os.path.isdir(path) else Path(path)  # noqa: PTH112 (never raises)
    return from_dict(json_format.load_json(file), str(file))


def from_dict(data: object, where: str) -> Result:
    """The result in parsed JSON. `where` names its source in errors."""
    file = _validated(data, where)
    shop = json_format.from_dict(file.instance, f"{where}: instance")
    rules = Rules(file.rules.sequencing, file.rules.switching)
    front = Front(
        Schedule(
            shop,
            rules,
            _start(point.start, shop, f"{where}: points[{index}].start"),
            _tidy(point.makespan),
            _tidy(point.energy),
            point.proved,
        )
        for index, point in enumerate(file.points)
    )
    bound = tuple(sorted((_tidy(makespan), _tidy(energy)) for makespan, energy in file.bound))
    described = file.model_dump(include={"method", "seed", "seconds", "stopped", "settings", "versions"})
    result = Result(shop, rules, front, bound, file.complete, **described)
    if file.energy_floor is not None and not math.isclose(file.energy_floor, result.energy_floor):
        raise InputError(
            f"{where}: energy_floor: {_tidy(file.energy_floor)} is not the instance's, {result.energy_floor}"
        )
    return result


def _validated(data: object, where: str) -> _File:
    if not isinstance(data, dict) or ("points" not in data and "instance" not in data):
        is_instance = isinstance(data, dict) and "products" in data
        cause = "it is an instance: solve it first" if is_instance else "it has no points"
        raise InputError(f"{where}: this is not a result file; {cause}")
    if isinstance(version := data.get("format"), int) and version > FORMAT:
        raise InputError(
            f"{where}: format: {version} is newer than this remanopt reads ({FORMAT}); upgrade it"
        )
    try:
        return _File.model_validate(data)
    except ValidationError as error:
        first = error.errors(include_url=False, include_input=False)[0]
        place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in first["loc"])
        causes = {"missing": "this key is missing", "extra_forbidden": "there is no such key"}
        cause = causes.get(first["type"], first["msg"])
        raise InputError(f"{where}: {place.removeprefix('.')}: {cause}") from None


def _start(rows: list[list[float | None]], shop: Shop, where: str) -> Floats:
    machines, products = len(shop.machines), len(shop.products)
    if len(rows) != machines:
        raise InputError(f"{where}: expected {machines} rows, one for each machine, but found {len(rows)}")
    for index, row in enumerate(rows):
        if len(row) != products:
            raise InputError(
                f"{where}[{index}]: expected {products} starts, one for each product, but found {len(row)}"
            )
    return np.array(rows, dtype=float)


def _tidy(value: float) -> float:
    return int(value) if value.is_integer() and abs(value) < 2**53 else value
