"""A shop to a file, in the format that the file's name asks for."""

import os
from pathlib import Path

from remanopt.common.errors import InputError
from remanopt.common.files import write_text
from remanopt.common.tables.table import SUFFIXES
from remanopt.instances.formats.json_format import to_text
from remanopt.instances.formats.table_writing import write_shop_table
from remanopt.instances.shop import Shop


def write(shop: Shop, path: str | os.PathLike[str]) -> None:
    """Write a shop as .json, .csv, .tsv or .xlsx. `read` gives the same shop back from each."""
    suffix = Path(path).suffix.lower()
    if suffix == ".json":
        write_text(path, to_text(shop))
    elif suffix in SUFFIXES:
        write_shop_table(shop, path)
    else:
        raise InputError(f"{path}: the name of an instance must end in .json, .csv, .tsv or .xlsx")
