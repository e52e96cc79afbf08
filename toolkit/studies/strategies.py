"""Table 1: random orders at 20×3 under the three strategies."""

import numpy as np

from remanopt.common.numbers import number
from remanopt.heuristics.paper.decoder import STRATEGIES
from remanopt.studies.design import Design, Size
from remanopt.studies.findings import Claim, Findings, percent, verdict
from remanopt.studies.records import Records
from remanopt.studies.runs import Trial

FAR = 0.1  # the share of energy that we take "far below" to mean


def runs(design: Design) -> list[Trial]:
    seeds = range(1, design.runs + 1)
    return [Trial(strategy, Size(20, 3), 1, seed, 0) for seed in seeds for strategy in STRATEGIES]


def analyse(design: Design, records: Records) -> Findings:
    found = [records[run] for run in runs(design)]
    floor = found[0].floor
    points = np.array([record.front[0] for record in found]).reshape(-1, len(STRATEGIES), 2)
    null, energy, on_off = points[:, :, 1].T

    def savings(before: float, after: float) -> tuple[float, float]:
        return (before - after) / before, (before - after) / (before - floor)

    def in_words(before: float, after: float) -> str:
        total, avoidable = savings(before, after)
        return f"{percent(total, 2)} of total energy, {percent(avoidable)} of avoidable energy"

    claims = [
        Claim(
            "`energy` is far below `null`",
            f"lower for {(energy < null).sum()} of {len(null)} orders, "
            f"by {in_words(null.mean(), energy.mean())}",
            verdict([energy.mean() < null.mean(), savings(null.mean(), energy.mean())[0] >= FAR]),
        ),
        Claim(
            "`on-off` is lower still",
            f"lower for {(on_off < energy).sum()} of {len(null)} orders, "
            f"by {in_words(energy.mean(), on_off.mean())}",
            verdict(on_off < energy),
        ),
    ]
    rows = [
        [str(order), *map(number, (point[0, 0], *point[:, 1], floor))]
        for order, point in enumerate(points, 1)
    ]
    header = ["order", "makespan", *STRATEGIES, "energy floor"]
    return Findings("Table 1: the energy of random orders under three strategies", header, rows, claims)
