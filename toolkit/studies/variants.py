"""Figures 4 and 5: NEH or random start (NI, RI), and different or the same moves (DU, SU)."""

import numpy as np

from remanopt.studies.design import FIGURE_SIZES, Design, Size
from remanopt.studies.findings import Claim, Findings, p_value, percent, verdict
from remanopt.studies.plots import fronts_figure
from remanopt.studies.records import Records, merged
from remanopt.studies.runs import VARIANTS, Trial, repeats
from remanopt.validation.comparison import rank_test
from remanopt.validation.indicators import hypervolume_ratio, non_dominated

PUBLISHED = "NI+DU"


def runs(design: Design) -> list[Trial]:
    return [run for size in FIGURE_SIZES for name in VARIANTS.values() for run in repeats(name, size, design)]


def analyse(design: Design, records: Records) -> Findings:
    rows, claims, figures = [], [], {}
    for number, size in enumerate(FIGURE_SIZES, 4):
        repeated = {label: repeats(name, size, design) for label, name in VARIANTS.items()}
        fronts = {label: merged(records, group) for label, group in repeated.items()}
        reference = non_dominated(np.vstack(list(fronts.values())))
        volumes = {
            label: [hypervolume_ratio(records[run].front, reference) for run in group]
            for label, group in repeated.items()
        }
        means = {label: front.mean(axis=0).tolist() for label, front in fronts.items()}
        for label, (makespan, energy) in means.items():
            p = "" if label == PUBLISHED else p_value(rank_test(volumes[label], volumes[PUBLISHED]))
            volume = percent(float(np.mean(volumes[label])), 0)
            rows.append([str(size), label, f"{makespan:.1f}", f"{energy:.0f}", volume, p])
        claims.append(_claim(size, means))
        title = f"Four variants at {size}: the merged front of {design.runs} runs"
        figures[f"figure{number}"] = fronts_figure(title, fronts, with_means=True)
    header = [
        "size",
        "variant",
        "mean makespan",
        "mean energy",
        "hypervolume of a run",
        f"p against {PUBLISHED}",
    ]
    return Findings("Figures 4 and 5: the start and the moves", header, rows, claims, figures)


def _claim(size: Size, means: dict[str, list[float]]) -> Claim:
    """The paper compares the means of both objectives over each variant's merged front."""
    rivals = np.array([mean for label, mean in means.items() if label != PUBLISHED])
    own = np.array(means[PUBLISHED])
    fastest, thriftiest = (
        " and ".join(label for label, mean in means.items() if mean[objective] == least)
        for objective, least in enumerate(np.minimum(own, rivals.min(axis=0)))
    )
    return Claim(
        f"NI with DU wins at {size}",
        f"the mean makespan is least for {fastest}, and the mean energy for {thriftiest}",
        verdict(own < rivals.min(axis=0)),
    )
