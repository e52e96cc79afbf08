"""remanopt convert"""

from pathlib import Path
from typing import Annotated

import typer

from remanopt.cli import console, options


def convert(
    instance: options.Instance,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="A .json, .csv, .tsv or .xlsx file.")
    ],
    pick: options.Pick = None,
    energy_seed: options.EnergySeed = None,
    time_step: options.TimeStep = None,
    encoding: options.Encoding = None,
) -> None:
    """Write an instance in another format."""
    from remanopt.instances.reading import read
    from remanopt.instances.writing import write

    shop = read(instance, pick=pick, energy_seed=energy_seed, time_step=time_step, encoding=encoding)
    write(shop, output)
    console.say(f"Wrote {output}: {shop}")
