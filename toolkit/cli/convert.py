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
    from remanopt.instances.reading import read_with_quantities
    from remanopt.instances.writing import write_with_quantities

    shop, quantities = read_with_quantities(instance, **reading.keywords())
    files = write_with_quantities(shop, output, quantities)
    console.say(f"Wrote {', '.join(map(str, files))}: {shop}")
