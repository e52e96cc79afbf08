"""`remanopt study`."""

from pathlib import Path
from typing import Annotated

import typer

from remanopt.cli import console, options


def study(
    name: Annotated[
        str,
        typer.Argument(metavar="NAME", help="table1, table2, table3, figures4-5, figures6-7, gaps or all."),
    ],
    out: Annotated[
        Path, typer.Option("--out", metavar="DIR", help="The folder for runs, tables and figures.")
    ],
    quick: Annotated[bool, typer.Option("--quick", help="1 instance a size, 3 runs, 10 iterations.")] = False,
    instances: Annotated[
        int | None, typer.Option(metavar="N", help="Instances a size, in table3 and gaps.  [default: 10]")
    ] = None,
    runs: Annotated[int | None, typer.Option(metavar="N", help="Runs an instance.  [default: 10]")] = None,
    iterations: Annotated[
        int | None, typer.Option(metavar="N", help="Iterations a run.  [default: 50]")
    ] = None,
    jobs: options.Jobs = None,
    cluster: options.Cluster = None,
) -> None:
    """Rerun the paper's experiments, or measure true gaps.

    Each finished run is saved in DIR, and the same command carries on after an interruption.
    """
    from remanopt.studies import study as running

    with console.progress_bar(f"study {name}") as update:
        findings = running.study(
            name,
            out,
            quick=quick,
            instances=instances,
            runs=runs,
            iterations=iterations,
            jobs=jobs,
            cluster=cluster,
            progress=lambda done, total: update(done / total, f"{done} of {total} runs"),
        )
    for found in findings.values():
        console.say(f"{found.title}\n")
        console.table(found.header, found.rows, left=1)
        console.say()
        for claim in found.claims:
            console.say(f"{claim.statement}: {claim.verdict}; {claim.measured}.")
        console.say("\n" if found.claims else "")
    console.note(f"Tables and figures are in {out}")
