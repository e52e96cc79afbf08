"""Arguments and options that several commands share. A parameter's default stays with its command."""

from enum import StrEnum
from typing import Annotated, Literal

import typer

from remanopt.common.errors import InputError
from remanopt.schedules.rules import Rules


class SequencingChoice(StrEnum):
    permutation = "permutation"
    free = "free"


Instance = Annotated[
    str, typer.Argument(metavar="INSTANCE", help="A file, or a built-in instance such as example or ta001.")
]
Pick = Annotated[
    str | None,
    typer.Option("--pick", metavar="NAME_OR_NUMBER", help="Which instance, if the file holds several."),
]
EnergySeed = Annotated[
    int | None,
    typer.Option("--energy-seed", metavar="N", min=0, help="Draw energy data for a flow-shop benchmark."),
]
TimeStep = Annotated[
    float | None,
    typer.Option("--time-step", metavar="STEP", help="Round every duration up to a multiple of this."),
]
Encoding = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="The text file's encoding, such as cp1252 or gb18030."),
]
Sequencing = Annotated[
    SequencingChoice | None,
    typer.Option("--sequencing", help="One order on every machine (the default), or each machine its own."),
]
NoSwitching = Annotated[bool, typer.Option("--no-switching", help="Machines idle through every gap.")]
TimeLimit = Annotated[
    float | None, typer.Option("--time-limit", metavar="SECONDS", help="Stop after this long.  [default: 60]")
]
Seed = Annotated[int, typer.Option("--seed", metavar="N", min=0, help="Seed of the random choices.")]
Jobs = Annotated[int | None, typer.Option("--jobs", metavar="N", min=1, help="Cores to use.  [default: all]")]
Points = Annotated[
    str | None,
    typer.Option(
        "--points", metavar="N|all", help="The most points to keep.  [default: 300, fewer on large shops]"
    ),
]
Cluster = Annotated[
    str | None, typer.Option("--cluster", metavar="ADDRESS", help="Run the tasks on this Dask scheduler.")
]


def rules(sequencing: SequencingChoice | None, no_switching: bool) -> Rules:
    """The rules that the two options ask for."""
    return Rules("free" if sequencing is SequencingChoice.free else "permutation", not no_switching)


def points(text: str | None) -> int | Literal["all"] | None:
    """The value of --points."""
    if text is None:
        return None
    if text.lower() == "all":
        return "all"
    try:
        return int(text)
    except ValueError:
        raise InputError(f"--points must be a whole number or 'all', not {text!r}") from None
