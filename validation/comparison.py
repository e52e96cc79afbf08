"""Several runs of several algorithms: medians, means, spread, a rank test and attainment surfaces."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import moocore
import numpy as np
from numpy.typing import ArrayLike

from remanopt.common.errors import InputError, listed, shown
from remanopt.common.frames import frame_of
from remanopt.common.tables.markup import Cell, Table, write_tables
from remanopt.validation.checker.ticks import Floats
from remanopt.validation.gaps import Gaps
from remanopt.validation.indicators import non_dominated
from remanopt.validation.ranking import mean_and_deviation, tables_across

if TYPE_CHECKING:
    import pandas

MEASURES = (
    "hypervolume_ratio",
    "igd_plus",
    "additive_epsilon",
    "coverage",
    "makespan_gap",
    "energy_gap",
    "avoidable_energy_gap",
    "ns",
    "sp",
)
_SURFACES = {"best": 0, "median": 50, "worst": 100}


class MeasuredRun(NamedTuple):
    instance: str
    algorithm: str
    points: Floats
    gaps: Gaps


@dataclass(frozen=True)
class Comparison:
    """Each run's gaps by algorithm, and the tables `runs`, `summary`, `tests` and `attainment`.

    With several instances each of those begins with a column `instance`, and there are also the tables
    `instances`, `ranks` and `friedman`.
    """

    gaps: Mapping[str, Sequence[Gaps]]
    tables: Mapping[str, Table]

    @classmethod
    def of(cls, runs: Sequence[MeasuredRun]) -> "Comparison":
        instances = _grouped(runs, "instance")
        each = {name: _tables(own) for name, own in instances.items()}
        gaps, tables = _gaps(runs), next(iter(each.values()))
        if len(instances) == 1:
            return cls(gaps, tables)
        tables = {
            title: Table(
                ["instance", *table.header],
                [[name, *row] for name, own in each.items() for row in own[title].rows],
            )
            for title, table in tables.items()
        }
        samples = {
            measure: {
                name: {algorithm: _sample(own, measure) for algorithm, own in _gaps(its_runs).items()}
                for name, its_runs in instances.items()
            }
            for measure in MEASURES
        }
        return cls(gaps, tables | tables_across(samples, list(gaps)))

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write each table as Markdown, CSV and LaTeX."""
        for name, table in self.tables.items():
            write_tables(Path(folder, name), *table)

    def to_frame(self, table: str = "runs") -> "pandas.DataFrame":
        """The table of that name. It needs pandas."""
        if table not in self.tables:
            raise InputError(f"there is no table {shown(table)}; the tables are {listed(list(self.tables))}")
        header, rows = self.tables[table]
        return frame_of({name: [row[place] for row in rows] for place, name in enumerate(header)})


def rank_test(first: Sequence[float], second: Sequence[float]) -> float:
    """The two-sided p-value of the Mann-Whitney U test on two independent samples."""
    from scipy.stats import mannwhitneyu

    if len({*first, *second}) == 1:
        return 1.0
    return float(mannwhitneyu(first, second, alternative="two-sided").pvalue)


def holm(p_values: Sequence[float]) -> list[float]:
    """P-values corrected for being tested together."""
    ranked = np.argsort(p_values)
    corrected = np.empty(len(ranked))
    corrected[ranked] = np.maximum.accumulate(np.sort(p_values) * np.arange(len(ranked), 0, -1))
    return [min(1.0, value) for value in corrected.tolist()]


def attainment(runs: Sequence[ArrayLike], percent: float) -> Floats:
    """The best points that at least `percent` of the runs, and at least one, equal or dominate."""
    needed = max(1, int(np.ceil(round(len(runs) * percent / 100, 9))))
    fronts = [front for front in map(non_dominated, runs) if len(front)]
    if needed > len(fronts):
        return non_dominated([])
    labels = np.repeat(np.arange(len(fronts)), [len(front) for front in fronts])
    level = 100 * (needed - 0.5) / len(fronts)
    return non_dominated(moocore.eaf(np.concatenate(fronts), sets=labels, percentiles=[level])[:, :2])


def _grouped(runs: Sequence[MeasuredRun], by: str) -> dict[str, list[MeasuredRun]]:
    groups: dict[str, list[MeasuredRun]] = {}
    for run in runs:
        groups.setdefault(getattr(run, by), []).append(run)
    return groups


def _gaps(runs: Sequence[MeasuredRun]) -> dict[str, list[Gaps]]:
    return {name: [run.gaps for run in own] for name, own in _grouped(runs, "algorithm").items()}


def _tables(runs: Sequence[MeasuredRun]) -> dict[str, Table]:
    """Of one instance."""
    gaps = _gaps(runs)
    return {
        "runs": _runs(gaps),
        "summary": _summary(gaps),
        "tests": _tests(gaps),
        "attainment": _surfaces(runs),
    }


def _sample(runs: Sequence[Gaps], measure: str) -> list[float]:
    return [value for run in runs if (value := getattr(run, measure)) is not None]


def _runs(gaps: Mapping[str, Sequence[Gaps]]) -> Table:
    columns = (*MEASURES, "impossible_points", "reference_is_exact")
    rows = [
        [algorithm, run.title or number, *(getattr(run, column) for column in columns)]
        for algorithm, runs in gaps.items()
        for number, run in enumerate(runs, 1)
    ]
    return Table(["algorithm", "run", *columns], rows)


def _summary(gaps: Mapping[str, Sequence[Gaps]]) -> Table:
    rows: list[list[Cell]] = []
    for measure in MEASURES:
        for algorithm, runs in gaps.items():
            sample = _sample(runs, measure)
            spread = np.percentile(sample, [50, 25, 75, 0, 100]).tolist() if sample else [None] * 5
            rows.append([measure, algorithm, len(sample), *spread, *mean_and_deviation(sample)])
    return Table(["measure", "algorithm", "runs", "median", "q1", "q3", "min", "max", "mean", "sd"], rows)


def _tests(gaps: Mapping[str, Sequence[Gaps]]) -> Table:
    rows: list[list[Cell]] = []
    for measure in MEASURES:
        samples = {name: sample for name, runs in gaps.items() if (sample := _sample(runs, measure))}
        pairs = list(combinations(samples, 2))
        p_values = [rank_test(samples[first], samples[second]) for first, second in pairs]
        for (first, second), p, corrected in zip(pairs, p_values, holm(p_values), strict=True):
            larger = (np.sign(np.subtract.outer(samples[first], samples[second])).mean() + 1) / 2
            rows.append([measure, first, second, float(larger), p, corrected])
    return Table(["measure", "first", "second", "first_is_larger", "p", "p_holm"], rows)


def _surfaces(runs: Sequence[MeasuredRun]) -> Table:
    rows = [
        [algorithm, surface, *point]
        for algorithm, own in _grouped(runs, "algorithm").items()
        for surface, percent in _SURFACES.items()
        for point in attainment([run.points for run in own], percent).tolist()
    ]
    return Table(["algorithm", "surface", *runs[0].gaps.objectives], rows)
