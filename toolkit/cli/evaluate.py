"""`remanopt evaluate`."""

import time
from typing import Annotated

import typer

from remanopt.cli import front_display, options


def evaluate(
    instance: options.Instance,
    order: Annotated[str, typer.Option(metavar="P3,P1,P2", help="Every product's name, in order.")],
    out: front_display.Out = None,
    time_limit: options.TimeLimit = None,
    sequencing: options.Sequencing = None,
    no_switching: options.NoSwitching = False,
    points: options.Points = None,
    pick: options.Pick = None,
    energy_seed: options.EnergySeed = None,
    time_step: options.TimeStep = None,
    encoding: options.Encoding = None,
) -> None:
    """Find the front of one given order."""
    started = time.monotonic()
    from remanopt.instances.reading import read

    shop = read(instance, pick=pick, energy_seed=energy_seed, time_step=time_step, encoding=encoding)
    rules = options.rules(sequencing, no_switching)
    from remanopt import evaluating

    front_display.run_and_show(
        "evaluate",
        lambda progress: evaluating.evaluate(
            shop,
            order,
            time_limit=time_limit,
            sequencing=rules.sequencing,
            switching=rules.switching,
            points=options.points(points),
            progress=progress,
            out=out,
            time_spent=time.monotonic() - started,
        ),
        out,
    )
