"""`remanopt reference`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from remanopt.cli import console, options
from remanopt.cli.reading_options import ReadingOptions
from remanopt.cli.rule_options import RuleOptions

if TYPE_CHECKING:
    from remanopt.audit.reference_runs import Standing


_NO_SCHEDULE = 3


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
    objectives: options.Objectives = None,
    *,
    rules: RuleOptions,
    reading: ReadingOptions,
) -> None:
    """Compute reference fronts for many instances.

    Run it again to go on with the fronts and proofs that are not complete, also after a kill.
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
                objectives=objectives,
                from_library=from_library,
                jobs=jobs,
                cluster=cluster,
                progress=tell,
                reader=lambda given: reading.read(str(given)),
            )
        except KeyboardInterrupt:
            console.note(f"Interrupted. The fronts so far are in {out}; the same command resumes.")
            raise typer.Exit(console.INTERRUPTED) from None
    headers = [
        "instance",
        "status",
        "points",
        "complete",
        "seconds in all",
        "nodes in all",
        "open subproblems",
    ]
    console.table(headers, map(_row, standings), left=2)
    raise typer.Exit(_conclude(standings))


def _row(standing: "Standing") -> list[object]:
    proof = [standing.nodes, standing.open_subproblems] if standing.nodes else ["", ""]
    complete = "yes" if standing.complete else "no"
    return [standing.name, standing.status, standing.points, complete, f"{standing.seconds:.1f}", *proof]


def _conclude(standings: list["Standing"]) -> int:
    """Name the shops without a schedule, and return the exit status."""
    empty = [standing for standing in standings if standing.folder and not standing.points]
    for standing in empty:
        console.note(
            f"{standing.name}: no schedule ends by the horizon within any cap. Relax them, or make less."
            if standing.complete
            else f"{standing.name}: none within the horizon and any cap was found. Run again, or relax them."
        )
    if any(standing.status == "unreadable" for standing in standings):
        return console.BAD_INPUT
    if any(standing.error for standing in standings):
        return console.CHECK_FAILED
    return _NO_SCHEDULE if empty else 0
