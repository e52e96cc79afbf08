"""`remanopt export`."""

from pathlib import Path
from typing import Annotated

import typer

from remanopt.cli import console, options


def export(
    instance: options.Instance,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="An .lp or .mps file.")],
    deadline: Annotated[float | None, typer.Option(metavar="T", help="The longest makespan allowed.")] = None,
    objective: Annotated[
        str | None,
        typer.Option(
            metavar="makespan|energy|avoidable", help="[default: makespan; with a deadline, energy]"
        ),
    ] = None,
    sequencing: options.Sequencing = None,
    no_switching: options.NoSwitching = False,
    pick: options.Pick = None,
    energy_seed: options.EnergySeed = None,
    time_step: options.TimeStep = None,
    encoding: options.Encoding = None,
) -> None:
    """Write the MILP for another solver."""
    from remanopt.instances.reading import read

    shop = read(instance, pick=pick, energy_seed=energy_seed, time_step=time_step, encoding=encoding)
    from remanopt.models.milp.export import export as write_model

    rules = options.rules(sequencing, no_switching)
    write_model(
        shop,
        output,
        sequencing=rules.sequencing,
        switching=rules.switching,
        objective=objective,
        deadline=deadline,
    )
    console.say(f"Wrote {output}")
