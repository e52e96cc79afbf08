"""`remanopt solve`."""

import time
from pathlib import Path
from typing import Annotated

import typer

from remanopt.cli import front_display, options
from remanopt.cli.reading_options import ReadingOptions
from remanopt.cli.rule_options import RuleOptions

Method = Annotated[
    str, typer.Option(metavar="M", help="auto, milp, cpsat, bnb, imoabc, imoabc-paper or nsga2.")
]
Iterations = Annotated[
    int | None,
    typer.Option(metavar="N", help="Cycles or generations. Without --time-limit, there is then no limit."),
]
StartFrom = Annotated[
    Path | None, typer.Option(metavar="RESULT", help="Carry on from an earlier result.json, or its folder.")
]
Replan = Annotated[
    Path | None,
    typer.Option(
        metavar="SCHEDULE", help="Plan again: keep what this schedule or result starts before --at."
    ),
]
At = Annotated[
    str | None, typer.Option(metavar="MOMENT", help="When the new plan begins: a date and time, or a number.")
]
Solver = Annotated[
    str | None, typer.Option(metavar="NAME", help="The Pyomo solver for milp.  [default: highs]")
]
Decoder = Annotated[str | None, typer.Option(metavar="curve|paper", help="How nsga2 times an order.")]
Strategy = Annotated[
    str | None, typer.Option(metavar="null|energy|on-off", help="The strategy of the paper's decoder.")
]


def solve(
    instance: options.Instance,
    method: Method = "auto",
    time_limit: options.TimeLimit = None,
    out: front_display.Out = None,
    iterations: Iterations = None,
    seed: options.Seed = 1,
    jobs: options.Jobs = None,
    points: options.Points = None,
    start_from: StartFrom = None,
    solver: Solver = None,
    decoder: Decoder = None,
    strategy: Strategy = None,
    objectives: options.Objectives = None,
    replan: Replan = None,
    at: At = None,
    *,
    rules: RuleOptions,
    reading: ReadingOptions,
) -> None:
    """Find the front of makespan or tardiness against energy or cost.

    Ctrl-C stops the search and keeps the front so far.
    """
    started = time.monotonic()

    shop = reading.read(instance)
    from remanopt import solving

    front_display.run_and_show(
        method,
        lambda progress: solving.solve(
            shop,
            method,
            time_limit=time_limit,
            iterations=iterations,
            seed=seed,
            jobs=jobs,
            **rules.keywords,
            objectives=objectives,
            points=options.points(points),
            start_from=start_from,
            replan=replan,
            at=at,
            solver=solver,
            decoder=decoder,
            strategy=strategy,
            progress=progress,
            out=out,
            time_spent=time.monotonic() - started,
        ),
        out,
    )
