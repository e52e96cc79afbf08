"""The options of every command that reads an instance."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

import typer

from remanopt.common.errors import InputError, shown

if TYPE_CHECKING:
    from remanopt.instances.general import AnyShop


def _table(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Tables and dates")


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
    machines: Annotated[str | None, _table("--machines", "FILE", "The machines' data, and their counts.")] = (
        None
    )
    products: Annotated[str | None, _table("--products", "FILE", "The orders: quantities and dates.")] = None
    shifts: Annotated[str | None, _table("--shifts", "FILE", "When machines are open.")] = None
    breaks: Annotated[str | None, _table("--breaks", "FILE", "Single stops, such as repairs.")] = None
    changeovers: Annotated[str | None, _table("--changeovers", "FILE", "Setup times between families.")] = (
        None
    )
    prices: Annotated[str | None, _table("--prices", "FILE", "A tariff, or a market's download.")] = None
    settings: Annotated[str | None, _table("--settings", "FILE", "Start, horizon, zone, peak power.")] = None
    start: Annotated[str | None, _table("--start", "DATE", "The date of time 0, as '2027-01-04 06:00'.")] = (
        None
    )
    horizon: Annotated[str | None, _table("--horizon", "TIME_OR_DATE", "Everything ends by it.")] = None
    time_zone: Annotated[str | None, _table("--time-zone", "NAME", "Such as Europe/Berlin.")] = None
    peak_power: Annotated[
        str | None,
        typer.Option("--peak-power", metavar="P", help="The most that the whole plant may draw at once."),
    ] = None
    price_column: Annotated[
        str | None, _table("--price-column", "HEADING", "Which prices, if there are several.")
    ] = None
    columns: Annotated[
        list[str] | None,
        _table("--column", "NAME=HEADING", "What a column is called, as 'machine=Cell'. Repeatable."),
    ] = None
    ignore: Annotated[
        list[str] | None, _table("--ignore", "NAME", "Leave out a column or a sheet. Repeatable.")
    ] = None

    def keywords(self) -> dict[str, Any]:
        pairs = [text.partition("=") for text in self.columns or ()]
        for name, _, heading in pairs:
            if not heading.strip():
                raise InputError(f"--column takes NAME=HEADING, as in 'machine=Cell', not {shown(name)}")
        return vars(self) | {"columns": {name: heading for name, _, heading in pairs}}

    def read(self, instance: str) -> "AnyShop":
        from remanopt.instances.reading import read

        return read(instance, **self.keywords())
