"""A shop to a file, in the format that the file's name asks for."""

import os
from collections.abc import Mapping
from pathlib import Path

from remanopt.common.errors import InputError
from remanopt.common.files import write_text
from remanopt.common.tables.table import SUFFIXES
from remanopt.instances.formats.json_format import to_text
from remanopt.instances.general import AnyShop, require_shop
from remanopt.instances.tables.writing import write_shop_tables


def write(shop: AnyShop, path: str | os.PathLike[str]) -> None:
    """Write a shop, so that `read` gives the same one back.

    Args:
        shop: A line shop or a general one.
        path: It ends in .json, .xlsx, .csv or .tsv. With the last two, a general shop's further sheets go
            beside it, as `week.machines.csv` beside `week.csv`.
    """
    write_with_quantities(shop, path, {})


def write_with_quantities(
    shop: AnyShop, path: str | os.PathLike[str], quantities: Mapping[str, float]
) -> list[Path]:
    """As `write`, with a table's times per piece for the products in `quantities`. Returns the files."""
    require_shop(shop)
    suffix = Path(path).suffix.lower()
    if suffix in SUFFIXES:
        return write_shop_tables(shop, path, quantities)
    if suffix != ".json":
        raise InputError(f"{path}: the name of an instance must end in .json, .csv, .tsv or .xlsx")
    write_text(path, to_text(shop))
    return [Path(path)]
