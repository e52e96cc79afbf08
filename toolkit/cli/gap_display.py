"""What `gap` and `compare` print."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import typer

from remanopt.cli import console
from remanopt.common.errors import listed
from remanopt.common.tables.markup import Table, as_text
from remanopt.validation.comparison import Comparison, MeasuredRun
from remanopt.validation.gaps import Figures, Gaps

_LABELS = {
    "hypervolume_ratio": "hypervolume ratio",
    "igd_plus": "IGD+",
    "additive_epsilon": "additive epsilon",
    "coverage": "coverage",
    "makespan_gap": "{0} gap",
    "energy_gap": "{1} gap",
    "avoidable_energy_gap": "avoidable energy gap",
}


def finish(runs: Sequence[MeasuredRun], compares: bool, as_json: bool, out: Path | None) -> None:
    """Save the tables, print, and fail if a run does."""
    comparison = Comparison.of(runs) if compares else None
    if comparison and out:
        comparison.save(out)
    if as_json:
        _show_json(runs, compares)
    elif comparison:
        _show_comparison(comparison, runs)
        console.say(f"\nAll the tables are in {out}." if out else "\n--out DIR writes all the tables.")
    else:
        for run in runs:
            _show(run.gaps)
    if not all(run.gaps.ok for run in runs):
        raise typer.Exit(console.CHECK_FAILED)


def _show_json(runs: Sequence[MeasuredRun], compares: bool) -> None:
    objects = [
        run.gaps.to_dict() | ({"instance": run.instance, "algorithm": run.algorithm} if compares else {})
        for run in runs
    ]
    console.say(json.dumps(objects, indent=2, allow_nan=False))
    for gaps in (run.gaps for run in runs if not run.gaps.ok):
        console.note(f"{gaps.title}: {(*gaps.violations, *gaps.likely_causes)[0]}")


def _standing(gaps: Gaps) -> str:
    return f"{gaps.reference}, which is {'exact' if gaps.reference_is_exact else 'not proved exact'}"


def _show(gaps: Gaps) -> None:
    points = f"{gaps.points} point{'s' * (gaps.points != 1)}"
    console.say(f"{gaps.title}: {points}, NS {gaps.ns}, SP {gaps.sp:.3f}")
    console.say(f"Reference: {_standing(gaps)}.")
    columns: dict[str, Figures] = {
        f"against the {'exact front' if gaps.reference_is_exact else 'best known'}": gaps
    }
    if gaps.against_bound:
        columns["against the bound"] = gaps.against_bound
    rows = [
        [label.format(*gaps.objectives), *(_figure(figures, key) for figures in columns.values())]
        for key, label in _LABELS.items()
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


def _figure(figures: Figures, key: str) -> str:
    value = getattr(figures, key)
    if value is None:
        return "-"
    return f"{value:.3%}" if key.endswith("_gap") else f"{value:.5f}"


def _show_comparison(comparison: Comparison, runs: Sequence[MeasuredRun]) -> None:
    for run in (run for run in runs if not run.gaps.ok):
        _show(run.gaps)
    _show_grouping(runs)
    # Remarks that differ only in their closing count are one.
    notes = Counter(re.sub(r": \d+( of \d+)?$", "", note) for run in runs for note in run.gaps.notes)
    for note, count in notes.most_common(8):
        console.say(f"note, in {count} of {len(runs)} runs: {note}")
    tables = comparison.tables
    if "instances" not in tables:
        _show_table(tables["summary"], 2)
        _show_table(tables["tests"], 3)
        return
    for name, left in (("instances", 2), ("ranks", 2)):
        header, rows = tables[name]
        _show_table(Table(header, [row for row in rows if row[0] == "hypervolume_ratio"]), left)
    _show_table(tables["friedman"], 1)


def _show_grouping(runs: Sequence[MeasuredRun]) -> None:
    groups: dict[str, list[MeasuredRun]] = {}
    for run in runs:
        groups.setdefault(run.algorithm, []).append(run)
    console.say("The runs are grouped like this; --group or NAME=FILE names them otherwise.")
    for algorithm, own in groups.items():
        files = listed(list(dict.fromkeys(run.gaps.file or "" for run in own)), 3)
        console.say(f"- {algorithm}: {len(own)} run{'s' * (len(own) != 1)}, from {files}")
    for instance, standing in dict.fromkeys((run.instance, _standing(run.gaps)) for run in runs):
        console.say(f"Reference for {instance}: {standing}.")


def _show_table(table: Table, left: int) -> None:
    if table.rows:
        console.say()
        console.table(table.header, [[as_text(cell) for cell in row] for row in table.rows], left=left)
