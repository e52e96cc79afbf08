"""`remanopt compare`."""

from typing import Annotated

import typer

from remanopt.cli.gap_options import GapOptions
from remanopt.cli.reading_options import ReadingOptions
from remanopt.cli.rule_options import RuleOptions


def compare(
    paths: Annotated[list[str], typer.Argument(metavar="PATH...", help="Folders of runs, or long tables.")],
    instances: Annotated[
        list[str] | None,
        typer.Option(metavar="PATH", help="A file or a folder of the instances that are not built in."),
    ] = None,
    *,
    gauging: GapOptions,
    rules: RuleOptions,
    reading: ReadingOptions,
) -> None:
    """Make a paper's tables: instances by algorithms by runs.

    Each path names its instance and algorithm, as in runs/paper-20x3-1/ga/seed1.txt; or a table has the
    columns instance, algorithm and run. The exit status is 1 if a point is impossible or a schedule is not
    valid.
    """
    from remanopt.audit.run_collection import instances_of
    from remanopt.cli import gap_display

    runs = gauging.measure(paths, rules, reading, None, instances_of(instances or ()))
    gap_display.finish(runs, True, gauging.as_json, gauging.out)
