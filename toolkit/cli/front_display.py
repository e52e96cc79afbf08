"""What `solve` and `evaluate` show: a progress bar, and then the front."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from remanopt.cli import console

if TYPE_CHECKING:
    from remanopt.engine.progress import Progress
    from remanopt.schedules.result import Result

Out = Annotated[
    Path | None,
    typer.Option("--out", "-o", metavar="DIR", help="Write result.json, front.csv and report.html here."),
]


def run_and_show(title: str, run: Callable[[Callable[[Progress], None]], Result], out: Path | None) -> None:
    """Call `run` with a progress callback, and print its result, even one that could not be saved."""
    from remanopt.engine import saving

    try:
        with console.progress_bar(title) as update:
            result = run(lambda progress: update(*_describe(progress)))
    except saving.UnsavedError as error:
        _show(error.result)
        raise
    _show(result)
    if out:
        console.say(f"Wrote {', '.join(saving.NAMES)} in {out}")
    elif result.front:
        console.note("Add --out DIR to save the schedules and a report.")
    if result.stopped == "interrupted":
        raise typer.Exit(console.INTERRUPTED)
    if not result.front:
        raise typer.Exit(console.NO_SCHEDULE)


def _describe(progress: Progress) -> tuple[float | None, str]:
    from remanopt.common.numbers import number

    fraction = progress.seconds / progress.time_limit if progress.time_limit else None
    if progress.compiling or progress.least_makespan is None:
        return fraction, "compiling" if progress.compiling else "starting"
    best = f"{number(progress.least_makespan)} (at least {number(progress.makespan_bound)})"
    return fraction, f"{progress.points} points, {progress.first_objective} {best}"


def _show(result: Result) -> None:
    from remanopt.schedules import summary

    console.say(summary.headline(result))
    if result.front:
        console.say()
        console.table(*summary.table(result))
        console.say()
    for line in summary.guarantee(result):
        console.say(line)
    console.say(f"Read as {result.shop}.")
