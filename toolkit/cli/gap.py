"""`remanopt gap`."""

import json
import re
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from remanopt.cli import console, options
from remanopt.cli.reading_options import ReadingOptions
from remanopt.cli.rule_options import RuleOptions

if TYPE_CHECKING:
    from remanopt.validation.comparison import Comparison
    from remanopt.validation.gaps import Figures, Gaps

_LABELS = {
    "hypervolume_ratio": "hypervolume ratio",
    "igd_plus": "IGD+",
    "additive_epsilon": "additive epsilon",
    "coverage": "coverage",
    "makespan_gap": "makespan gap",
    "energy_gap": "energy gap",
    "avoidable_energy_gap": "avoidable energy gap",
}


def gap(
    instance: options.Instance,
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="Fronts, schedules, orders or results.")
    ],
    reference: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Measure against this.  [default: a stored or a computed front]"),
    ] = None,
    exact: Annotated[
        bool, typer.Option("--exact", help="Vouch that the reference is the exact front.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print a list with one object per file.")] = False,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Compare the algorithms, and write the tables here."),
    ] = None,
    time_limit: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS", help="For computing a reference, and for timing orders.  [default: 60]"
        ),
    ] = None,
    *,
    rules: RuleOptions,
    reading: ReadingOptions,
) -> None:
    """Measure how far fronts are from optimal.

    For --out, files whose paths differ only in a closing number are runs of one algorithm, such as
    ga-1.csv and ga-2.csv. The exit status is 1 if a point is impossible or a schedule is not valid.
    """
    from remanopt.audit import checking

    gauge = checking.Gauge(
        reading.read(instance),
        reference,
        exact,
        rules.keywords.get("sequencing"),
        rules.keywords.get("switching"),
        time_limit,
        reading.encoding,
    )
    with console.progress_bar("gap"):
        runs = gauge.measure(files)
    comparison = checking.comparison_of(algorithms(files), runs) if out else None
    if comparison and out:
        comparison.save(out)
    if as_json:
        console.say(json.dumps([run.gaps.to_dict() for run in runs], indent=2, allow_nan=False))
        for run in (run for run in runs if not run.gaps.ok):
            console.note(f"{run.gaps.file}: {(*run.gaps.violations, *run.gaps.likely_causes)[0]}")
    else:
        for run in (run for run in runs if not (comparison and run.gaps.ok)):
            _show(run.gaps)
        if comparison:
            _show_comparison(comparison, runs[0].gaps)
            console.say(f"\nThese tables, each run and the attainment surfaces are in {out}.")
    if not all(run.gaps.ok for run in runs):
        raise typer.Exit(console.CHECK_FAILED)


def algorithms(files: list[str]) -> list[str]:
    """Each file's algorithm: its path without what all share, and without the number of the run."""
    paths = [Path(file).absolute() for file in files]
    paths = [path.parent if path.name in ("result.json", "front.csv") else path for path in paths]
    levels = zip(*(path.parent.parts for path in paths), strict=False)
    shared = len(list(takewhile(lambda level: len(set(level)) == 1, levels)))
    names = [re.sub(r"\.[A-Za-z]+$", "", "/".join(path.parts[shared:])) for path in paths]
    return [
        re.sub(r"[-_./ ]*(?:(?<![^\W_])(?:run|seed)[-_ ]?)?\d+$", "", name) or path.parent.name
        for name, path in zip(names, paths, strict=True)
    ]


def _standing(gaps: "Gaps") -> str:
    return (
        f"Reference: {gaps.reference}, which is {'exact' if gaps.reference_is_exact else 'not proved exact'}."
    )


def _show(gaps: "Gaps") -> None:
    console.say(f"{gaps.file}: {gaps.points} point{'s' * (gaps.points != 1)}, NS {gaps.ns}, SP {gaps.sp:.3f}")
    console.say(_standing(gaps))
    columns: dict[str, Figures] = {"against the exact front": gaps}
    if gaps.against_bound:
        columns = {"against the best known": gaps, "against the bound": gaps.against_bound}
    rows = [
        [label, *(_figure(figures, key) for figures in columns.values())] for key, label in _LABELS.items()
    ]
    console.table(["measure", *columns], rows, left=1)
    for note in gaps.notes:
        console.say(f"note: {note}")
    if gaps.violations:
        console.say("FAILED the check:")
        console.say_some(gaps.violations)
    if gaps.impossible_points:
        example, *causes = gaps.likely_causes
        console.say(f"FAILED, impossible points: {gaps.impossible_points}. {example}. Likely causes:")
        console.say_some(causes)
    console.say()


def _figure(figures: "Figures", key: str) -> str:
    value = getattr(figures, key)
    if value is None:
        return "-"
    return f"{value:.3%}" if key.endswith("_gap") else f"{value:.5f}"


def _show_comparison(comparison: "Comparison", first: "Gaps") -> None:
    from remanopt.common.tables.markup import as_text

    console.say(_standing(first))
    for name, left in (("summary", 2), ("tests", 3)):
        header, rows = comparison.tables[name]
        if rows:
            console.say()
            console.table(header, [[as_text(cell) for cell in row] for row in rows], left=left)
