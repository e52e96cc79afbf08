"""`remanopt gap`."""

from typing import Annotated

import typer

from remanopt.cli import options
from remanopt.cli.gap_options import GapOptions
from remanopt.cli.reading_options import ReadingOptions
from remanopt.cli.rule_options import RuleOptions


def gap(
    instance: options.Instance,
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="Fronts, schedules, orders, results, or folders.")
    ],
    *,
    gauging: GapOptions,
    rules: RuleOptions,
    reading: ReadingOptions,
) -> None:
    """Measure how far fronts are from optimal.

    Each run in a file is measured on its own. For --out, the paths tell which runs are one algorithm's, as
    in ga-1.csv or ga/seed2/FUN.tsv; NAME=FILE or --group says otherwise. The exit status is 1 if a point is
    impossible or a schedule is not valid.
    """
    from remanopt.cli import gap_display

    runs = gauging.measure(files, rules, reading, reading.read(instance), {})
    gap_display.finish(runs, gauging.out is not None, gauging.as_json, gauging.out)
