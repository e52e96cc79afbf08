"""remanopt convert"""

from pathlib import Path
from typing import Annotated

import typer

from remanopt.cli import console, options
from remanopt.cli.reading_options import ReadingOptions


def convert(
    instance: options.Instance,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="A .json, .csv, .tsv or .xlsx file.")
    ],
    *,
    reading: ReadingOptions,
) -> None:
    """Write an instance in another format."""
    from remanopt.instances.writing import write

    shop = reading.read(instance)
    write(shop, output)
    console.say(f"Wrote {output}: {shop}")
