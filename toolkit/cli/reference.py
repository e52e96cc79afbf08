"""`remanopt reference`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from remanopt.cli import console, options
from remanopt.cli.reading_options import ReadingOptions
from remanopt.cli.rule_options import RuleOptions

if TYPE_CHECKING:
    from remanopt.audit.reference_runs import Standing


def reference(
    instances: Annotated[list[str], typer.Argument(metavar="INSTANCE...", help="Files or built-in names.")],
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="One folder an instance is kept here.")],
    method: Annotated[str, typer.Option("--method", metavar="M", help="As for solve.")] = "auto",
    time_limit: Annotated[
        float | None,
        typer.Option("--time-limit", metavar="SECONDS", help="For each instance.  [default: 60]"),
    ] = None,
    seed: options.Seed = 1,
    points: Annotated[
        str | None,
        typer.Option(
            "--points", metavar="N|all", help="The most points a run keeps.  [default: all that fit]"
        ),
    ] = None,
    from_library: Annotated[
        bool, typer.Option("--from-library", help="Start from the built-in front, where there is one.")
    ] = False,
    jobs: options.Jobs = None,
    cluster: options.Cluster = None,
    *,
    rules: RuleOptions,
    reading: ReadingOptions,
) -> None:
    """Compute reference fronts for many instances.

    Run it again to resume after a kill, or to improve the fronts that are not complete.
    """
    from remanopt.audit import reference_runs

    standings: list[Standing] = []
    with console.progress_bar("reference") as update:

        def tell(standing: "Standing") -> None:
            standings.append(standing)
            cause = f": {standing.error}" if standing.error else ""
            console.note(f"[{len(standings)}/{len(instances)}] {standing.name}: {standing.status}{cause}")
            update(len(standings) / len(instances), "")

        try:
            standings = reference_runs.reference(
                instances,
                out,
                method=method,
                time_limit=time_limit,
                seed=seed,
                points=options.points(points),
                **rules.keywords,
                from_library=from_library,
                jobs=jobs,
                cluster=cluster,
                progress=tell,
                reader=reading.read,
            )
        except KeyboardInterrupt:
            console.note(f"Interrupted. The fronts so far are in {out}; the same command resumes.")
            raise typer.Exit(console.INTERRUPTED) from None
    rows = [
        (s.name, s.status, s.points, "yes" if s.complete else "no", f"{s.seconds:.1f}") for s in standings
    ]
    console.table(["instance", "status", "points", "complete", "seconds in all"], rows, left=2)
    if any(standing.status == "unreadable" for standing in standings):
        raise typer.Exit(console.BAD_INPUT)
    if any(standing.error for standing in standings):
        raise typer.Exit(console.CHECK_FAILED)
