"""Arguments and options that several commands share. A parameter's default stays with its command."""

from typing import Annotated, Literal

import typer

from remanopt.common.errors import InputError

Instance = Annotated[
    str, typer.Argument(metavar="INSTANCE", help="A file, or a built-in instance such as example or ta001.")
]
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
Objectives = Annotated[
    str | None,
    typer.Option(
        "--objectives",
        metavar="A,B",
        help="makespan or tardiness, and energy or cost.  [default: the latter where the shop has them]",
    ),
]
Cluster = Annotated[
    str | None, typer.Option("--cluster", metavar="ADDRESS", help="Run the tasks on this Dask scheduler.")
]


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
