"""A shop from a file in any format, or by its built-in name."""

import os
import re
from pathlib import Path

from remanopt.common import limits
from remanopt.common.decoding import decode
from remanopt.common.errors import InputError, located, suggestion
from remanopt.common.files import read_bytes
from remanopt.common.json_text import parse_json
from remanopt.common.picking import choose
from remanopt.common.tables.table import SUFFIXES
from remanopt.common.tables.table_search import OLD_EXCEL_MARK, ZIP_MARK
from remanopt.common.values import as_time_step, nearest_name
from remanopt.instances.formats.benchmarks import json_benchmark, parse_benchmark
from remanopt.instances.formats.json_format import from_dict, to_dict
from remanopt.instances.formats.table_reading import read_shop_table
from remanopt.instances.formats.taillard import BEST_KNOWN, taillard
from remanopt.instances.general import AnyShop
from remanopt.instances.generator import generate, with_energy
from remanopt.instances.shop import MACHINE_CONSTANTS, Shop

_EXAMPLE = Path(__file__).parent / "data" / "example.json"
_GENERATED = re.compile(r"paper-(\d{1,9})x(\d{1,9})-(\d{1,18})")


def read(
    source: str | os.PathLike[str],
    *,
    pick: str | int | None = None,
    energy_seed: int | None = None,
    time_step: float | None = None,
    encoding: str | None = None,
    layout: str | None = None,
) -> AnyShop:
    """Read a shop from a JSON, CSV, TSV, xlsx or flow-shop file, or build one of the built-in instances.

    Args:
        source: A file; else `example`, `example-week`, `ta001` to `ta120`, or such as `paper-20x3-1`.
        pick: The name, or the number from 1, of an instance or a sheet in a file that holds several.
        energy_seed: Draws energy data from the paper's distributions, for a shop that has none.
        time_step: Rounds every duration up to a multiple of this.
        encoding: The encoding of a text file, where it is not recognised.
        layout: How the numbers of a benchmark file are laid out, where that is not plain, such as "by-job".
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"an instance is a file's path or a built-in name, not a {type(source).__name__}")
    time_step = as_time_step(time_step)
    shop = None if os.path.isfile(source) else _built_in(str(source))  # noqa: PTH113 (it never raises)
    if shop is None:
        shop = _read_file(source, pick, time_step, encoding, layout)
    else:
        choose([shop.name], pick, source, "instance")
        shop = shop if time_step is None else from_dict(to_dict(shop), source, time_step=time_step)
    if energy_seed is None:
        return shop
    with located(source):
        if has_energy_data(shop):
            raise InputError("it has energy data of its own, which --energy-seed would overwrite")
        return with_energy(shop, energy_seed)


def has_energy_data(shop: Shop) -> bool:
    """Whether the shop has more than operation times."""
    return any(
        any(machine.power) or any(getattr(machine, key) for key in MACHINE_CONSTANTS)
        for machine in shop.machines
    )


def _built_in(name: str) -> AnyShop | None:
    name = name.lower()
    if name == "example":
        return _read_file(_EXAMPLE, None, None, None, None)
    if name == "example-week":
        return _read_file(_EXAMPLE.with_stem(name), None, None, None, None)
    if name in BEST_KNOWN:
        return taillard(name)
    if sizes := _GENERATED.fullmatch(name):
        with located(name):
            return generate(int(sizes[1]), int(sizes[2]), int(sizes[3]))
    return None


def _read_file(
    path: str | os.PathLike[str],
    pick: str | int | None,
    time_step: float | None,
    encoding: str | None,
    layout: str | None,
) -> AnyShop:
    if not Path(path).suffix and not os.path.exists(path):  # noqa: PTH110 (it never raises)
        raise InputError(
            f"{path}: no such file, nor a built-in instance such as example, ta001 or paper-20x3-1"
            + suggestion(str(path), ["example", "example-week", *BEST_KNOWN])
        )
    data, name = read_bytes(path), nearest_name(Path(path).stem)
    kind = _kind(data, Path(path).suffix.lower())
    if kind == "flow shop":
        return parse_benchmark(decode(data, path, encoding), path, name, pick, time_step, layout)
    if kind == "workbook":
        return read_shop_table(path, data, name, pick=pick, time_step=time_step)
    if kind == "table":
        shop = read_shop_table(path, data, name, encoding=encoding, time_step=time_step)
    else:
        content = parse_json(decode(data, path, encoding), path, limits.JSON_INSTANCE_VALUES)
        shop = json_benchmark(content, path, name, time_step) or from_dict(content, path, time_step=time_step)
    choose([shop.name], pick, path, "instance")
    return shop


def _kind(data: bytes, suffix: str) -> str:
    """The format by the content where that is plain, else by the suffix."""
    if data.startswith((ZIP_MARK, OLD_EXCEL_MARK)):
        return "workbook"
    head = data[:20_000].replace(b"\0", b"").lower()
    if suffix == ".json" or re.match(rb'[\s\x80-\xff]*\{\s*"', head):
        return "json"
    has_header = any(b"product" in line and b"power" in line for line in head.splitlines())
    return "table" if suffix in SUFFIXES or has_header else "flow shop"
