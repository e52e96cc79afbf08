"""The keys and types of result.json in each format, and messages for what does not fit them."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, FailFast, Field, ValidationError

from remanopt.common.errors import InputError
from remanopt.schedules.rules import OnFrom, OnUntil, Sequencing

NEWEST_FORMAT = 2

_Index = Annotated[int, Field(ge=0, lt=2**31)]


class _Strict(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False)


class _Rules1(_Strict):
    sequencing: Sequencing
    switching: bool


class _Rules2(_Rules1):
    on_from: OnFrom = "first"
    on_until: OnUntil = "last"
    first_cycle: bool = True
    base_power: float = 0


class _Point1(_Strict):
    makespan: float
    energy: float
    proved: bool = False
    start: Annotated[list[Annotated[list[float | None], FailFast()]], FailFast()]


class Point(_Point1):
    tardiness: float | None = None
    cost: float | None = None
    option: list[Annotated[list[_Index], Field(fail_fast=True)]] | None = Field(None, fail_fast=True)


class _KeptOperation(_Strict):
    product: _Index
    operation: _Index
    option: _Index
    start: float


class KeptPart(_Strict):
    moment: float
    operations: Annotated[list[_KeptOperation], FailFast()]


class _Head(_Strict):
    instance: dict[str, Any]
    method: str = "unknown"
    seed: int = 0
    seconds: float = 0
    stopped: str = "unknown"
    settings: dict[str, Any] = {}
    versions: dict[str, str] = {}
    energy_floor: float | None = None
    complete: bool = False
    bound: list[Annotated[list[float], Field(min_length=2, max_length=2)]] = Field([], fail_fast=True)


class _File1(_Head):
    format: Literal[1]
    rules: _Rules1
    points: list[_Point1] = Field(min_length=1, fail_fast=True)


class File(_Head):
    format: Literal[2]
    rules: _Rules2
    objectives: list[str] | None = None
    constrained: bool = False
    kept: KeptPart | None = None
    points: list[Point] = Field(fail_fast=True)


def validated(data: object, where: str) -> File:
    """Parsed JSON of either format, as format 2 would hold it."""
    if not isinstance(data, dict) or ("points" not in data and "instance" not in data):
        is_instance = isinstance(data, dict) and "products" in data
        cause = "it is an instance: solve it first" if is_instance else "it has no points"
        raise InputError(f"{where}: this is not a result file; {cause}")
    if isinstance(version := data.get("format"), int) and version > NEWEST_FORMAT:
        raise InputError(
            f"{where}: format: {version} is newer than this remanopt reads ({NEWEST_FORMAT}); upgrade it"
        )
    try:
        return File.model_validate(data) if version == 2 else _widened(_File1.model_validate(data))
    except ValidationError as error:
        first = error.errors(include_url=False, include_input=False)[0]
        place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in first["loc"])
        causes = {"missing": "this key is missing", "extra_forbidden": "there is no such key"}
        cause = causes.get(first["type"], first["msg"])
        raise InputError(f"{where}: {place.removeprefix('.')}: {cause}") from None


def _widened(file: _File1) -> File:
    points = [Point.model_construct(**dict(point)) for point in file.points]
    entries: dict[str, Any] = dict(file) | {"rules": _Rules2(**dict(file.rules)), "points": points}
    return File.model_construct(**entries)
