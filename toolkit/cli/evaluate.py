"""`remanopt evaluate`."""

import time
from typing import Annotated

import typer

from remanopt.cli import front_display, options
from remanopt.cli.reading_options import ReadingOptions
from remanopt.cli.rule_options import RuleOptions


def evaluate(
    instance: options.Instance,
    order: Annotated[str, typer.Option(metavar="P3,P1,P2", help="Every product, by name or number.")],
    out: front_display.Out = None,
    time_limit: options.TimeLimit = None,
    points: options.Points = None,
    objectives: options.Objectives = None,
    *,
    rules: RuleOptions,
    reading: ReadingOptions,
) -> None:
    """Find the front of one given order."""
    started = time.monotonic()

    shop = reading.read(instance)
    from remanopt import evaluating
    from remanopt.validation.submissions.tables import parse_order

    numbers = parse_order(shop, order, "order").tolist()
    front_display.run_and_show(
        "evaluate",
        lambda progress: evaluating.evaluate(
            shop,
            numbers,
            time_limit=time_limit,
            **rules.keywords,
            objectives=objectives,
            points=options.points(points),
            progress=progress,
            out=out,
            time_spent=time.monotonic() - started,
        ),
        out,
    )
