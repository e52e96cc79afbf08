"""The options of every command that reads an instance."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from remanopt.instances.general import AnyShop


@dataclass(frozen=True)
class ReadingOptions:
    """Each field is the keyword of `read` with that name."""

    pick: Annotated[
        str | None,
        typer.Option("--pick", metavar="NAME_OR_NUMBER", help="Which instance, if the file holds several."),
    ] = None
    energy_seed: Annotated[
        int | None,
        typer.Option("--energy-seed", metavar="N", min=0, help="Draw energy data for a benchmark file."),
    ] = None
    time_step: Annotated[
        float | None,
        typer.Option("--time-step", metavar="STEP", help="Round every duration up to a multiple of this."),
    ] = None
    encoding: Annotated[
        str | None,
        typer.Option(
            "--encoding", metavar="NAME", help="The text file's encoding, such as cp1252 or gb18030."
        ),
    ] = None
    layout: Annotated[
        str | None,
        typer.Option(
            "--layout", metavar="NAME", help="A benchmark file's layout, such as by-job or by-machine."
        ),
    ] = None

    def read(self, instance: str) -> "AnyShop":
        from remanopt.instances.reading import read

        return read(instance, **vars(self))
