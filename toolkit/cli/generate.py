"""remanopt generate"""

import re
from pathlib import Path
from typing import Annotated

import typer

from remanopt.cli import console, options
from remanopt.common.errors import InputError, shown


def generate(
    products: Annotated[int, typer.Option("--products", metavar="N", min=1, help="How many products.")],
    lines: Annotated[int, typer.Option("--lines", metavar="M", min=0, help="How many rework lines.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="A .json, .csv, .tsv or .xlsx file.")
    ],
    seed: options.Seed = 1,
    stations: Annotated[
        str | None,
        typer.Option(
            "--stations", metavar="N|LEAST-MOST", help="Stations a line.  [default: 2-4; 7-9 from 7 lines up]"
        ),
    ] = None,
    features: Annotated[
        str,
        typer.Option(
            metavar="A,B,...",
            show_default=False,
            help="Add routes, shared, parallel, modes, setups, dates, breaks or prices; or all.",
        ),
    ] = "",
) -> None:
    """Write a random shop from the paper's distributions.

    As .xlsx it doubles as a template for a shop of your own.
    """
    from remanopt.instances import generator, writing

    span = None if stations is None else _span(stations)
    shop = generator.generate(products, lines, seed, stations=span, features=features)
    writing.write(shop, output)
    console.say(f"Wrote {output}: {shop}")


def _span(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", text.strip())
    if not match:
        raise InputError(f"--stations must be a number or a range such as 2-4, not {shown(text)}")
    return int(match[1]), int(match[2] or match[1])
