"""Figures 6 and 7: the fronts of the published IMOABC and of NSGA-II."""

from remanopt.studies.design import FIGURE_SIZES, Design
from remanopt.studies.findings import Claim, Findings, percent, verdict
from remanopt.studies.plots import fronts_figure
from remanopt.studies.records import Records, merged
from remanopt.studies.runs import NSGA2, PAPER, Trial, repeats
from remanopt.validation.indicators import coverage, hypervolume_ratio


def runs(design: Design) -> list[Trial]:
    return [run for size in FIGURE_SIZES for name in (PAPER, NSGA2) for run in repeats(name, size, design)]


def analyse(design: Design, records: Records) -> Findings:
    rows, claims, figures, leads = [], [], {}, []
    for number, size in enumerate(FIGURE_SIZES, 6):
        colony, genetic = (merged(records, repeats(name, size, design)) for name in (PAPER, NSGA2))
        volumes = [hypervolume_ratio(front, [*colony, *genetic]) for front in (colony, genetic)]
        covers = [coverage(colony, genetic), coverage(genetic, colony)]
        fronts = {"IMOABC": colony, "NSGA-II": genetic}
        for (name, front), volume, cover in zip(fronts.items(), volumes, covers, strict=True):
            ends = (f"{least:.0f}" for least in front.min(axis=0))
            rows.append([str(size), name, str(len(front)), *ends, percent(volume, 0), percent(cover, 0)])
        leads.append(volumes[0] - volumes[1])
        claims.append(
            Claim(
                f"IMOABC's front is better at {size}",
                f"it has {percent(volumes[0], 0)} of the joint hypervolume, "
                f"and NSGA-II {percent(volumes[1], 0)}",
                verdict([leads[-1] > 0]),
            )
        )
        figures[f"figure{number}"] = fronts_figure(
            f"The merged fronts of {design.runs} runs at {size}", fronts
        )
    claims.append(
        Claim(
            "More clearly so at the larger size",
            f"its lead in hypervolume goes from {percent(leads[0], 0)} to {percent(leads[1], 0)}",
            verdict([leads[1] > max(leads[0], 0)]),
        )
    )
    header = [
        "size",
        "algorithm",
        "points",
        "least makespan",
        "least energy",
        "hypervolume",
        "covers the other",
    ]
    return Findings("Figures 6 and 7: both algorithms' fronts", header, rows, claims, figures)
