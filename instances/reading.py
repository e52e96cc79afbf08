"""A shop from a file in any format, or by its built-in name."""

import os
import re
from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path
from typing import Any

from remanopt.common import limits
from remanopt.common.decoding import decode
from remanopt.common.errors import InputError, located, suggestion
from remanopt.common.files import read_bytes
from remanopt.common.json_text import parse_json
from remanopt.common.picking import choose
from remanopt.common.tables.table import SUFFIXES
from remanopt.common.tables.table_file import OLD_EXCEL_MARK, ZIP_MARK
from remanopt.common.values import nearest_name
from remanopt.instances.formats.benchmarks import json_benchmark, parse_benchmark
from remanopt.instances.formats.json_format import from_dict, to_dict
from remanopt.instances.formats.taillard import BEST_KNOWN, taillard
from remanopt.instances.general import AnyShop
from remanopt.instances.generator import generate, with_energy
from remanopt.instances.shop import MACHINE_CONSTANTS, Shop
from remanopt.instances.tables.assembling import Reading, with_additions
from remanopt.instances.tables.reading import read_tables
from remanopt.instances.tables.request import FilePath, Request

_DATA = Path(__file__).parent / "data"
_GENERATED = re.compile(r"paper-(\d{1,9})x(\d{1,9})-(\d{1,18})")
_WEEK = "example-week"


def read(
    source: FilePath,
    *,
    pick: str | int | None = None,
    energy_seed: int | None = None,
    time_step: float | None = None,
    encoding: str | None = None,
    layout: str | None = None,
    machines: FilePath | None = None,
    products: FilePath | None = None,
    shifts: FilePath | None = None,
    breaks: FilePath | None = None,
    changeovers: FilePath | None = None,
    prices: FilePath | None = None,
    settings: FilePath | None = None,
    start: str | date | None = None,
    horizon: float | str | date | None = None,
    time_zone: str | None = None,
    peak_power: float | str | None = None,
    price_column: str | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] | None = None,
) -> AnyShop:
    """Read a shop from a table, a workbook, a JSON or a benchmark file, or build a built-in instance.

    A warning names every column and sheet that is not read.

    Args:
        source: A file; else `example`, `example-week`, `ta001` to `ta120`, or such as `paper-20x3-1`.
        pick: The name, or the number from 1, of an instance or a sheet in a file that holds several.
        energy_seed: Draws energy data from the paper's distributions, for a shop that has none.
        time_step: Rounds every duration up to a multiple of this.
        encoding: The encoding of a text file, where it is not recognised.
        layout: How the numbers of a benchmark file are laid out, where that is not plain, such as "by-job".
        machines: A table of the machines' data. Like the next six, it replaces a workbook's sheet.
        products: A table of the products to make, with their quantities and dates.
        shifts: A table of when machines are open.
        breaks: A table of single stops, such as repairs.
        changeovers: A table of setup times between families.
        prices: A table of electricity prices, such as a market's download.
        settings: A table with the start, the horizon, the time zone and the peak power.
        start: The date of time 0, with or without a time.
        horizon: Everything ends by it: a number in the shop's unit of time, or a date.
        time_zone: A name such as "Europe/Berlin", to which dates and times of day are local.
        peak_power: The plant never draws more at once: a number in the shop's unit of power.
        price_column: The heading of the prices to use, where there are several.
        columns: Headings for columns that are called otherwise, such as `{"machine": "Cell"}`.
        ignore: Names of columns and sheets to leave out.
    """
    return read_with_quantities(**locals()).shop


def read_with_quantities(source: FilePath, *, energy_seed: int | None = None, **options: Any) -> Reading:
    """As `read`, with the quantities that its tables gave."""
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"an instance is a file's path or a built-in name, not a {type(source).__name__}")
    request = Request.of(options)
    reading = None if os.path.isfile(source) else _built_in(str(source), request)  # noqa: PTH113 (it never raises)
    reading = reading or _read_file(source, request)
    if energy_seed is None:
        return reading
    with located(source):
        if has_energy_data(reading.shop):
            raise InputError("it has energy data of its own, which --energy-seed would overwrite")
        return reading._replace(shop=with_energy(reading.shop, energy_seed))


def has_energy_data(shop: AnyShop) -> bool:
    """Whether the shop has more than operation times."""
    if isinstance(shop, Shop):
        has_power = any(any(machine.power) for machine in shop.machines)
    else:
        has_power = any(
            o.power for product in shop.products for each in product.operations for o in each.options
        )
    return has_power or any(getattr(machine, key) for machine in shop.machines for key in MACHINE_CONSTANTS)


def _built_in(source: str, request: Request) -> Reading | None:
    name, quantities = source.lower(), dict[str, float]()
    if name in ("example", _WEEK):
        shop, quantities = _read_file(
            _DATA / (f"{_WEEK}.csv" if name == _WEEK else "example.json"), Request()
        )
    elif name in BEST_KNOWN:
        shop = taillard(name)
    elif sizes := _GENERATED.fullmatch(name):
        with located(name):
            shop = generate(int(sizes[1]), int(sizes[2]), int(sizes[3]))
    else:
        return None
    choose([name if name == _WEEK else shop.name], request.pick, source, "instance")
    if request.time_step is not None:
        shop = from_dict(to_dict(shop), source, time_step=request.time_step)
    reading = with_additions(shop, source, request)
    return reading if "products" in request.files else reading._replace(quantities=quantities)


def _read_file(path: FilePath, request: Request) -> Reading:
    if not Path(path).suffix and not os.path.exists(path):  # noqa: PTH110 (it never raises)
        raise InputError(
            f"{path}: no such file, nor a built-in instance such as example, ta001 or paper-20x3-1"
            + suggestion(str(path), ["example", _WEEK, *BEST_KNOWN])
        )
    data, name = read_bytes(path), nearest_name(Path(path).stem)
    kind, pick, time_step = _kind(data, Path(path).suffix.lower()), request.pick, request.time_step
    if kind in ("workbook", "table"):
        reading = read_tables(str(path), data, name, request)
        if kind == "table":
            choose([reading.shop.name], pick, path, "instance")
        return reading
    text = decode(data, path, request.encoding)
    if kind == "flow shop":
        shop = parse_benchmark(text, path, name, pick, time_step, request.layout)
    else:
        content = parse_json(text, path, limits.JSON_INSTANCE_VALUES)
        shop = json_benchmark(content, path, name, time_step) or from_dict(content, path, time_step=time_step)
        choose([shop.name], pick, path, "instance")
    return with_additions(shop, str(path), request)


def _kind(data: bytes, suffix: str) -> str:
    """The format by the content where that is plain, else by the suffix."""
    if data.startswith((ZIP_MARK, OLD_EXCEL_MARK)):
        return "workbook"
    head = data[:20_000].replace(b"\0", b"").lower()
    if suffix == ".json" or re.match(rb'[\s\x80-\xff]*\{\s*"', head):
        return "json"
    has_header = any(
        (b"product" in line and b"power" in line) or (re.search(rb"machine *[\t,;]", line) and b"\t" in line)
        for line in head.splitlines()
    )
    return "table" if suffix in (*SUFFIXES, ".xls", ".ods") or has_header else "flow shop"
