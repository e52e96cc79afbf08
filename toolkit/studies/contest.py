"""Table 3: the published IMOABC against NSGA-II, both with the published decoder."""

from dataclasses import dataclass

import numpy as np

from remanopt.schedules.schedule import Floats
from remanopt.studies.design import PAPER_SIZES, SMALL_SIZES, Design, Size
from remanopt.studies.findings import Claim, Findings, p_value, percent, verdict
from remanopt.studies.records import Records, merged
from remanopt.studies.runs import NSGA2, PAPER, Trial, repeats
from remanopt.validation.comparison import rank_test
from remanopt.validation.indicators import hypervolume_ratio, solution_count, spacing

A_LITTLE = 2  # the most times slower that we take "a little slower" to mean


@dataclass(frozen=True)
class _Measure:
    """One measure at each size, as [size, run], for each algorithm."""

    colony: Floats
    genetic: Floats

    @property
    def lead(self) -> Floats:
        lead: Floats = self.colony.mean(axis=1) - self.genetic.mean(axis=1)
        return lead

    def column(self, size: int, form: str) -> list[str]:
        """Each algorithm's mean at one size, and the p-value of their difference."""
        colony, genetic = self.colony[size], self.genetic[size]
        p = rank_test(colony.tolist(), genetic.tolist())
        return [format(colony.mean(), form), format(genetic.mean(), form), p_value(p)]


def runs(design: Design) -> list[Trial]:
    return [
        run
        for instance in range(1, design.instances + 1)
        for size in PAPER_SIZES
        for name in (PAPER, NSGA2)
        for run in repeats(name, size, design, instance)
    ]


def analyse(design: Design, records: Records) -> Findings:
    values = np.array(
        [[_values(design, records, size, name) for size in PAPER_SIZES] for name in (PAPER, NSGA2)]
    )
    count, spread, volume, cpu, tried = (_Measure(*measure) for measure in np.moveaxis(values, -1, 0))
    shown = [(count, ".1f"), (spread, ".2f"), (volume, ".0%"), (cpu, ".2f"), (tried, ".0f")]
    rows = []
    for number, size in enumerate(PAPER_SIZES):
        columns = [measure.column(number, form) for measure, form in shown]
        rows += [[str(size), *cells] for cells in zip(("IMOABC", "NSGA-II", "p"), *columns, strict=True)]
    header = ["size", "algorithm", "NS", "SP", "hypervolume", "CPU (s)", "orders tried"]
    claims = [_wins("NS", count), _wins("SP", spread), _keeps_lead(count, spread, volume), _is_slower(cpu)]
    return Findings("Table 3: IMOABC and NSGA-II, as means over all runs", header, rows, claims)


def _values(design: Design, records: Records, size: Size, algorithm: str) -> list[list[float]]:
    """Each run's NS, SP, hypervolume against the union of all runs, CPU time and orders tried."""
    values = []
    for instance in range(1, design.instances + 1):
        both = [run for name in (PAPER, NSGA2) for run in repeats(name, size, design, instance)]
        reference = merged(records, both)
        for record in (records[run] for run in both if run.algorithm == algorithm):
            front = record.front
            quality = [solution_count(front), spacing(front), hypervolume_ratio(front, reference)]
            values.append([*quality, record.cpu_seconds, record.orders_tried or 0])
    return values


def _wins(name: str, measure: _Measure) -> Claim:
    return Claim(
        f"IMOABC wins on {name}",
        f"higher at {(measure.lead > 0).sum()} of {len(PAPER_SIZES)} sizes; "
        f"the means are {measure.colony.mean():.2f} and {measure.genetic.mean():.2f}",
        verdict(measure.lead > 0) if measure.lead.mean() > 0 else "does not hold",
    )


def _keeps_lead(count: _Measure, spread: _Measure, volume: _Measure) -> Claim:
    small = len(SMALL_SIZES)
    ns, sp, hypervolume = ((m.lead[:small].mean(), m.lead[small:].mean()) for m in (count, spread, volume))
    return Claim(
        "The lead does not shrink with size",
        f"from the four small sizes to the four large, it goes from {ns[0]:+.2f} to {ns[1]:+.2f} in NS, "
        f"from {sp[0]:+.2f} to {sp[1]:+.2f} in SP, "
        f"and from {percent(hypervolume[0], 0)} to {percent(hypervolume[1], 0)} in hypervolume",
        verdict(after > 0 and after >= before for before, after in (ns, sp)),
    )


def _is_slower(cpu: _Measure) -> Claim:
    ratios = cpu.colony.mean(axis=1) / cpu.genetic.mean(axis=1)
    return Claim(
        "IMOABC is a little slower",
        f"it takes {ratios.min():.2f} to {ratios.max():.2f} times NSGA-II's CPU time, "
        f"and is slower at {(ratios > 1).sum()} of {len(ratios)} sizes",
        verdict((ratios > 1) & (ratios <= A_LITTLE)),
    )
