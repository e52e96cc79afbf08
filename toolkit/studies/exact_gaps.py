"""What the paper could not measure: the heuristics' true gaps, against proved fronts."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from remanopt.schedules.rules import Rules
from remanopt.studies.design import EXACT_SIZES, Design, Size
from remanopt.studies.findings import Findings, percent
from remanopt.studies.plots import shares_figure
from remanopt.studies.records import Records
from remanopt.studies.runs import IMOABC, NSGA2, NSGA2_CURVE, PAPER, Record, Trial, repeats, shop_of
from remanopt.validation import library
from remanopt.validation.gaps import Gaps, measure
from remanopt.validation.reference_front import ReferenceFront

ALGORITHMS = {
    "imoabc-paper": PAPER,
    "nsga2, paper decoder": NSGA2,
    "nsga2, curve decoder": NSGA2_CURVE,
    "imoabc": IMOABC,
}
_HEADER = [
    *("size", "algorithm", "runs", "hypervolume", "worst run", "points found"),
    *("makespan gap", "energy gap", "avoidable gap", "CPU (s)"),
]


def runs(design: Design) -> list[Trial]:
    return [run for size in EXACT_SIZES for name in ALGORITHMS.values() for run in _runs(name, size, design)]


def analyse(design: Design, records: Records) -> Findings:
    rows = []
    shares: dict[str, list[float]] = {label: [] for label in ALGORITHMS}
    sizes = [size for size in EXACT_SIZES if _runs(PAPER, size, design)]
    for size in sizes:
        for label, name in ALGORITHMS.items():
            group = _runs(name, size, design)
            gaps = [_gaps(run, records[run]) for run in group]
            seconds = np.mean([records[run].cpu_seconds for run in group])
            rows.append([str(size), label, *_cells(gaps), f"{seconds:.2f}"])
            shares[label] += [gap.hypervolume_ratio for gap in gaps]
    figure = shares_figure(f"Each run against the exact front, at {', '.join(map(str, sizes))}", shares)
    return Findings(
        "True gaps against exact fronts, as means over all runs", _HEADER, rows, [], {"gaps": figure}
    )


def _runs(algorithm: str, size: Size, design: Design) -> list[Trial]:
    instances = [number for number in range(1, design.instances + 1) if _exact_front(size, number)]
    return [run for instance in instances for run in repeats(algorithm, size, design, instance)]


@cache
def _exact_front(size: Size, instance: int) -> ReferenceFront | None:
    stored = library.find(shop_of(size, instance), Rules())
    return stored if stored and stored.is_exact else None


def _gaps(run: Trial, record: Record) -> Gaps:
    exact = _exact_front(run.size, run.instance)
    assert exact is not None
    gaps = measure(record.front, exact)
    if gaps.impossible_points:
        raise RuntimeError(f"{run} beats a front that is stored as proved")
    return gaps


def _cells(gaps: list[Gaps]) -> list[str]:
    return [
        str(len(gaps)),
        _mean(gap.hypervolume_ratio for gap in gaps),
        percent(min(gap.hypervolume_ratio for gap in gaps), 2),
        _mean(gap.coverage for gap in gaps),
        _mean(gap.makespan_gap for gap in gaps),
        _mean(gap.energy_gap for gap in gaps),
        _mean(gap.avoidable_energy_gap for gap in gaps),
    ]


def _mean(fractions: Iterable[float | None]) -> str:
    """Over the runs where the figure is defined."""
    defined = [fraction for fraction in fractions if fraction is not None]
    return percent(float(np.mean(defined)), 2) if defined else "-"
