"""`study()`: run what an experiment still lacks, and write its tables, figures and verdicts."""

import os
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from remanopt.batch import run_tasks
from remanopt.common.errors import InputError
from remanopt.common.files import replacing, write_text
from remanopt.common.tables.markup import write_tables
from remanopt.engine import saving, settings
from remanopt.heuristics.pymoo_problem import require_pymoo
from remanopt.studies import contest, exact_gaps, fronts, records, savings, strategies, variants
from remanopt.studies.design import FULL, QUICK, Design
from remanopt.studies.findings import Experiment, Findings
from remanopt.studies.runs import NSGA2, Record, Trial, perform

EXPERIMENTS = {
    "table1": Experiment(strategies.runs, strategies.analyse),
    "table2": Experiment(savings.runs, savings.analyse),
    "table3": Experiment(contest.runs, contest.analyse),
    "figures4-5": Experiment(variants.runs, variants.analyse),
    "figures6-7": Experiment(fronts.runs, fronts.analyse),
    "gaps": Experiment(exact_gaps.runs, exact_gaps.analyse),
}
_MOST = {"instances": 100, "runs": 100, "iterations": 1_000_000}
_ALIASES = {
    "figure4": "figures4-5",
    "figure5": "figures4-5",
    "figure6": "figures6-7",
    "figure7": "figures6-7",
}


def study(
    name: str,
    out: str | os.PathLike[str],
    *,
    quick: bool = False,
    instances: int | None = None,
    runs: int | None = None,
    iterations: int | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> dict[str, Findings]:
    """Repeat the paper's experiments, by default at its own scale. Returns each one's findings by its name.

    Args:
        name: table1, table2, table3, figures4-5, figures6-7, gaps or all.
        out: The folder for tables, figures and verdicts. Runs that it already holds are not repeated.
        quick: Whether the next three default to 1, 3 and 10, and not to the paper's 10, 10 and 50.
        instances: Shops of each size, where an experiment takes more than one.
        runs: Runs of each algorithm on each shop.
        iterations: Cycles or generations in each run.
        jobs: Runs at a time. By default one for each core.
        cluster: A Dask scheduler's address, whose workers then do the runs.
        progress: Called as `progress(done, total)` after each run.
    """
    chosen = _chosen(name)
    asked = {"instances": instances, "runs": runs, "iterations": iterations}
    given = {
        key: settings.whole(key, n, least=1, most=_MOST[key]) for key, n in asked.items() if n is not None
    }
    design = replace(QUICK if quick else FULL, **given)
    needed = list(dict.fromkeys(run for key in chosen for run in EXPERIMENTS[key].runs(design)))
    if any(run.algorithm == NSGA2 for run in needed):
        require_pymoo()
    cores, folder = settings.cores(jobs), Path(out)
    saving.prepare(folder)
    done = _complete(needed, folder / "runs", cores, cluster, progress)
    findings = {key: EXPERIMENTS[key].analyse(design, done) for key in chosen}
    for key, found in findings.items():
        _write(found, design, folder, key)
    return findings


def _chosen(name: str) -> list[str]:
    if name == "all":
        return list(EXPERIMENTS)
    if _ALIASES.get(name, name) not in EXPERIMENTS:
        raise InputError(f"there is no study {name!r}. Choose from {', '.join(EXPERIMENTS)}, all")
    return [_ALIASES.get(name, name)]


def _complete(
    needed: list[Trial],
    folder: Path,
    jobs: int,
    cluster: str | None,
    progress: Callable[[int, int], None] | None,
) -> dict[Trial, Record]:
    """The record of every run: from the folder, or else run now and stored at once."""
    done = {run: record for run in needed if (record := records.load(folder, run))}
    failures = []
    missing = [run for run in needed if run not in done]
    with closing(run_tasks(perform, missing, jobs=jobs, cluster=cluster)) as outcomes:
        for outcome in outcomes:
            if outcome.value is None:
                failures.append(f"{outcome.task}: {outcome.error}")
                continue
            records.store(folder, outcome.task, outcome.value)
            done[outcome.task] = outcome.value
            if progress:
                progress(len(done), len(needed))
    if failures:
        raise RuntimeError(
            f"{len(failures)} of {len(needed)} runs failed. The others are saved, and the same command "
            f"tries these again. The first was {failures[0]}"
        )
    return done


def _write(findings: Findings, design: Design, folder: Path, name: str) -> None:
    write_tables(folder / name, findings.header, findings.rows)
    verdicts = [f"- {claim.statement}: **{claim.verdict}**; {claim.measured}." for claim in findings.claims]
    lines = [f"# {findings.title}", "", f"From `remanopt study {name} {design}`.", "", *verdicts, ""]
    write_text(folder / f"{name}-claims.md", "\n".join(lines))
    for stem, figure in findings.figures.items():
        for suffix in ("png", "pdf"):
            with replacing(folder / f"{stem}.{suffix}") as stream:
                figure.savefig(stream, format=suffix, dpi=150)
