"""Table 2: what switching saves on each algorithm's front."""

from itertools import pairwise

import numpy as np

from remanopt.studies.design import PAPER_SIZES, Design, Size
from remanopt.studies.findings import Claim, Findings, percent, verdict
from remanopt.studies.records import Records, merged
from remanopt.studies.runs import NSGA2, PAPER, Trial, repeats


def runs(design: Design) -> list[Trial]:
    return [run for size in PAPER_SIZES for name in (PAPER, NSGA2) for run in repeats(name, size, design)]


def analyse(design: Design, records: Records) -> Findings:
    # [size, algorithm, total or avoidable]
    savings = np.array(
        [[_saving(records, repeats(name, size, design)) for name in (PAPER, NSGA2)] for size in PAPER_SIZES]
    )
    colony, genetic = savings[:, :, 0].T
    shrinks = [after < before for before, after in pairwise(colony)]
    claims = [
        Claim(
            "The saving shrinks with size",
            f"IMOABC's goes from {percent(colony[0], 2)} of total energy at {PAPER_SIZES[0]} to "
            f"{percent(colony[-1], 2)} at {PAPER_SIZES[-1]}, "
            f"and falls in {sum(shrinks)} of {len(shrinks)} steps",
            verdict(shrinks) if colony[-1] < colony[0] else "does not hold",
        ),
        Claim(
            "The saving is larger for IMOABC than for NSGA-II",
            f"larger at {(colony > genetic).sum()} of {len(colony)} sizes; the means are "
            f"{percent(colony.mean(), 2)} and {percent(genetic.mean(), 2)} of total energy",
            verdict(colony > genetic),
        ),
    ]
    header = [
        "size",
        "IMOABC, of total",
        "NSGA-II, of total",
        "IMOABC, of avoidable",
        "NSGA-II, of avoidable",
    ]
    rows = [_row(size, saving.T.ravel().tolist()) for size, saving in zip(PAPER_SIZES, savings, strict=True)]
    return Findings("Table 2: the energy that `on-off` saves over `energy`", header, rows, claims)


def _row(size: Size, savings: list[float]) -> list[str]:
    return [str(size), *(percent(saving, 2) for saving in savings)]


def _saving(records: Records, repeated: list[Trial]) -> tuple[float, float]:
    """On the runs' merged front, as a share of total and of avoidable energy without switching."""
    unswitched = {
        point: energy
        for run in repeated
        for point, energy in zip(records[run].front, records[run].unswitched, strict=True)
    }
    front = merged(records, repeated)
    before = float(np.mean([unswitched[makespan, energy] for makespan, energy in front]))
    saved = before - float(front[:, 1].mean())
    avoidable = before - records[repeated[0]].floor
    return saved / before, saved / avoidable if avoidable else 0.0
