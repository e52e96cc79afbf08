"""A shop as JSON: format 1 for a line shop, and format 2 for a general one."""

import json
import os
from typing import Any

from remanopt.common import limits
from remanopt.common.decoding import decode
from remanopt.common.errors import InputError, located, shown
from remanopt.common.files import read_bytes
from remanopt.common.json_text import parse_json
from remanopt.instances.formats import general_json
from remanopt.instances.general import AnyShop, GeneralShop
from remanopt.instances.shop import MACHINE_CONSTANTS, Machine

FORMAT = 1


def load_json(path: str | os.PathLike[str]) -> Any:
    """The value in a JSON file that may be as large as a result."""
    return parse_json(decode(read_bytes(path, limits.RESULT_BYTES), path), path)


def to_dict(shop: AnyShop) -> dict[str, Any]:
    """The shop as plain lists and dictionaries."""
    if isinstance(shop, GeneralShop):
        return general_json.to_dict(shop)
    units = {key: unit for key, unit in vars(shop.units).items() if unit}
    return {
        "format": FORMAT,
        "name": shop.name,
        **({"units": units} if units else {}),
        "products": list(shop.products),
        "disassembly": _machine_dict(shop.disassembly),
        "lines": [
            {"name": line.name, "stations": [_machine_dict(station) for station in line.stations]}
            for line in shop.lines
        ],
        "assembly": _machine_dict(shop.assembly),
    }


def to_text(shop: AnyShop) -> str:
    """The shop as JSON that is easy to edit: one key a line, and each list of values on one line."""
    return _indented(to_dict(shop), "") + "\n"


def from_dict(data: object, where: object = "instance", *, time_step: float | None = None) -> AnyShop:
    """The inverse of `to_dict`. Messages begin with `where`."""
    with located(where):
        if not isinstance(data, dict):
            raise InputError(f"an instance is a JSON object with products and machines, not {shown(data)}")
        if "instance" in data and "points" in data:
            raise InputError("this is a result, but an instance is needed here")
        _check_format(data.get("format", FORMAT))
    if data.get("format") == general_json.FORMAT:
        return general_json.to_shop(data, where, time_step)
    from remanopt.instances.formats.json_schema import to_shop  # pydantic is slow to import

    return to_shop(data, where, time_step)


def _check_format(version: object) -> None:
    newest = general_json.FORMAT
    if isinstance(version, int | float) and version > newest:
        raise InputError(
            f"format {shown(version)} is newer than this remanopt, which reads format {newest}: upgrade it"
        )
    if version not in (FORMAT, newest) or isinstance(version, bool):
        raise InputError(f"format: expected the number {FORMAT} or {newest}, not {shown(version)}")


def _machine_dict(machine: Machine) -> dict[str, Any]:
    constants = {key: getattr(machine, key) for key in MACHINE_CONSTANTS}
    return {"name": machine.name, "time": list(machine.time), "power": list(machine.power), **constants}


def _indented(value: object, margin: str) -> str:
    inner = margin + "  "
    if isinstance(value, dict) and value:
        keys = (json.dumps(key, ensure_ascii=False) for key in value)
        items = [f"{key}: {_indented(item, inner)}" for key, item in zip(keys, value.values(), strict=True)]
        brackets = "{}"
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        brackets, items = "[]", [_indented(item, inner) for item in value]
    elif isinstance(value, list) and value and isinstance(value[0], list) and isinstance(value[0][0], dict):
        brackets, items = "[]", [json.dumps(operation, ensure_ascii=False) for operation in value]
    else:
        return json.dumps(value, ensure_ascii=False)
    body = ",\n".join(inner + item for item in items)
    return f"{brackets[0]}\n{body}\n{margin}{brackets[1]}"
