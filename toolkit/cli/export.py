"""`remanopt export`."""

from pathlib import Path
from typing import Annotated

import typer

from remanopt.cli import console, options
from remanopt.cli.reading_options import ReadingOptions
from remanopt.cli.rule_options import RuleOptions


def export(
    instance: options.Instance,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="An .lp or .mps file.")],
    deadline: Annotated[float | None, typer.Option(metavar="T", help="The longest makespan allowed.")] = None,
    objective: Annotated[
        str | None,
        typer.Option(
            metavar="makespan|tardiness|energy|avoidable",
            help="What to minimise.  [default: the first objective; with a deadline, energy]",
        ),
    ] = None,
    objectives: options.Objectives = None,
    *,
    rules: RuleOptions,
    reading: ReadingOptions,
) -> None:
    """Write the MILP for another solver."""
    shop = reading.read(instance)
    from remanopt.models.milp.export import export as write_model

    write_model(
        shop,
        output,
        **rules.keywords,
        objective=objective,
        deadline=deadline,
        objectives=objectives,
    )
    console.say(f"Wrote {output}")
