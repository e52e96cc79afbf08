"""`remanopt report`: the interactive page, or a figure."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from remanopt.cli import console

Price = Annotated[
    float | None, typer.Option("--price", metavar="PER_KWH", help="The price of a kWh, to show costs.")
]
Co2 = Annotated[
    float | None, typer.Option("--co2", metavar="KG_PER_KWH", help="The CO2 of a kWh, to show emissions.")
]


def report(
    results: Annotated[
        list[Path],
        typer.Argument(metavar="RESULT...", help="Each a result.json, or the folder that holds it."),
    ],
    output: Annotated[
        Path,
        typer.Option("-o", "--output", metavar="FILE", help="A page (.html) or a figure (.png, .svg, .pdf)."),
    ],
    price: Price = None,
    co2: Co2 = None,
) -> None:
    """Show a result as a page or a figure, or compare several."""
    from remanopt.reports.report import report as write_report

    with failing_on_rejection():
        write_report(results, output, price=price, co2=co2)
    console.say(f"Wrote {output}")


@contextmanager
def failing_on_rejection() -> Iterator[None]:
    """A schedule that the checker rejects is a failed check, not bad usage."""
    from remanopt.reports.checked import RejectedScheduleError

    try:
        yield
    except RejectedScheduleError as error:
        console.note(f"error: {error}")
        raise typer.Exit(console.CHECK_FAILED) from None
