"""The keys and types of a JSON instance, and messages for what does not fit them."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, PlainValidator, ValidationError, ValidationInfo
from pydantic_core import ErrorDetails

from remanopt.common import limits
from remanopt.common.errors import Faults, located, shown, suggestion
from remanopt.common.values import as_duration, as_name, as_power
from remanopt.instances.shop import Line, Machine, Shop, Units, check_length


def _duration(value: object, info: ValidationInfo) -> float:
    return as_duration(value, info.context)


_Name = Annotated[str, PlainValidator(as_name)]
_Duration = Annotated[float, PlainValidator(_duration)]
_Power = Annotated[float, PlainValidator(as_power)]


class _Record(BaseModel):
    model_config = ConfigDict(extra="forbid")


class _Units(_Record):
    time: _Name | None = None
    power: _Name | None = None


class _Machine(_Record):
    name: _Name
    time: list[_Duration]
    power: list[_Power]
    idle_power: _Power
    on_time: _Duration
    on_power: _Power
    off_time: _Duration
    off_power: _Power


class _Line(_Record):
    name: _Name
    stations: list[Any]


class _Shop(_Record):
    """Lines and machines are checked one by one, so that a file full of faults is given up early."""

    format: Any
    name: _Name
    units: _Units | None = None
    products: list[_Name]
    disassembly: Any
    lines: list[Any]
    assembly: Any


_KEYS = {key for record in (_Shop, _Line, _Machine) for key in record.model_fields}


def to_shop(data: dict[str, Any], where: object, time_step: float | None) -> Shop:
    """Check a parsed JSON instance and build its shop."""
    return _Reader(data, where, time_step).shop()


class _Reader:
    def __init__(self, data: dict[str, Any], where: object, time_step: float | None) -> None:
        self.data, self.where, self.time_step = data, where, time_step
        self.products = _list_at(data, "products")
        self.faults = Faults(where)

    def shop(self) -> Shop:
        raw_lines = _list_at(self.data, "lines")
        stations = sum(max(1, len(_list_at(line, "stations"))) for line in raw_lines[: limits.MACHINES])
        limits.check_size(len(self.products), stations + 2, self.where)
        head = self.fields(_Shop, self.data, "")
        ends = {
            key: self.machine(self.data[key], key) for key in ("disassembly", "assembly") if key in self.data
        }
        lines = [self.line(line, f"lines[{index}]") for index, line in enumerate(raw_lines)]
        self.faults.raise_any()
        with located(self.where):
            return Shop(
                head["name"],
                head["products"],
                Machine(**ends["disassembly"]),
                tuple(Line(name, tuple(Machine(**each) for each in stations)) for name, stations in lines),
                Machine(**ends["assembly"]),
                Units(**dict(head["units"] or {})),
            )

    def line(self, data: object, path: str) -> tuple[str, list[dict[str, Any]]]:
        name = self.fields(_Line, data, path).get("name", "")
        stations = enumerate(_list_at(data, "stations"))
        return name, [self.machine(station, f"{path}.stations[{index}]") for index, station in stations]

    def machine(self, data: object, path: str) -> dict[str, Any]:
        for key in ("time", "power"):
            if isinstance(data, dict) and isinstance(data.get(key), list):
                place = self.place(data, path, (key,))
                limits.check_count(len(data[key]), limits.PRODUCTS, "values", place)
                if self.products:
                    with self.faults.collecting(), located(place):
                        check_length(len(data[key]), len(self.products))
        return self.fields(_Machine, data, path)

    def fields(self, record: type[_Record], data: object, path: str) -> dict[str, Any]:
        """The checked fields of one object; or none, with its faults noted."""
        if isinstance(data, dict):
            limits.check_count(len(data), 100, "keys", self.place(data, path, ()))
        try:
            return dict(record.model_validate(data, context=self.time_step))
        except ValidationError as error:
            details = error.errors(include_url=False)
        missing = [str(each["loc"][-1]) for each in details if each["type"] == "missing"]
        unknown = [str(each["loc"][-1]) for each in details if each["type"] == "extra_forbidden"]
        misspelt = {suggestion(key, missing) for key in unknown}
        for each in details:
            if each["type"] != "missing" or suggestion(str(each["loc"][-1]), missing) not in misspelt:
                self.faults.add(self.message(each, data, path, missing))
        return {}

    def message(self, error: ErrorDetails, data: object, path: str, missing: list[str]) -> str:
        steps = error["loc"]
        if error["type"] == "missing":
            return f"{self.place(data, path, steps[:-1])}: the key {shown(steps[-1])} is missing"
        if error["type"] == "extra_forbidden":
            key = str(steps[-1])
            hint = suggestion(key, missing) or suggestion(key, sorted(_KEYS - {key}))
            return f"{self.place(data, path, steps[:-1])}: unknown key {shown(key)}{hint}"
        expected = {"list_type": "a list", "model_type": "an object"}.get(error["type"])
        cause = f"expected {expected}, not {shown(error['input'])}" if expected else error["msg"]
        return f"{self.place(data, path, steps)}: {cause.removeprefix('Value error, ')}"

    def place(self, data: object, path: str, steps: tuple[int | str, ...]) -> str:
        """Such as: shop.json, assembly.time[1] (machine 'press', product 'P2')."""
        path += "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps)
        names = []
        if isinstance(data, dict) and "time" in data and isinstance(data.get("name"), str):
            names.append(f"machine {shown(data['name'])}")
            if steps and isinstance(steps[-1], int) and steps[-1] < len(self.products):
                names.append(f"product {shown(self.products[steps[-1]])}")
        place = f"{self.where}, {path.lstrip('.')}" if path else str(self.where)
        return f"{place} ({', '.join(names)})" if names else place


def _list_at(data: object, key: str) -> list[Any]:
    value = data.get(key) if isinstance(data, dict) else None
    return list(value) if isinstance(value, list | tuple) else []
