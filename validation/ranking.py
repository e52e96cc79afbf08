"""Several algorithms over several instances: a row for each instance, ranks, and Friedman's test."""

from collections.abc import Mapping, Sequence

import numpy as np

from remanopt.common.tables.markup import Cell, Table
from remanopt.validation.checker.ticks import Floats

Samples = Mapping[str, Mapping[str, Mapping[str, Sequence[float]]]]
"""The values of the runs by measure, instance and algorithm."""

_MORE_IS_BETTER = ("hypervolume_ratio", "coverage", "ns")
_UNRANKED = ("sp",)  # the paper does not say which way is better


def mean_and_deviation(sample: Sequence[float]) -> tuple[float | None, float | None]:
    """The deviation is the sample's, with n − 1."""
    return float(np.mean(sample)) if sample else None, float(np.std(sample, ddof=1)) if sample[1:] else None


def ranks_of(values: Sequence[float]) -> Floats:
    """From 1 for the least. Values that agree to twelve decimals share the mean of their ranks."""
    from scipy.stats import rankdata

    return np.asarray(rankdata(np.round(values, 12)), dtype=float)


def friedman(ranks: Floats) -> tuple[float, float]:
    """The statistic, corrected for ties, and its chi-squared p-value. `ranks` is by instance and algorithm.

    SciPy's own test refuses two algorithms, and has no value where all are tied.
    """
    from scipy.stats import chi2

    count = ranks.shape[1]
    centred = ranks - (count + 1) / 2
    if not centred.any():
        return 0.0, 1.0
    statistic = float((count - 1) * (centred.sum(axis=0) ** 2).sum() / (centred**2).sum())
    return statistic, float(chi2.sf(statistic, count - 1))


def tables_across(samples: Samples, algorithms: Sequence[str]) -> dict[str, Table]:
    """An instance is ranked, by the means, only where every algorithm has a value."""
    rows: list[list[Cell]] = []
    ranked: list[list[Cell]] = []
    tests: list[list[Cell]] = []
    for measure, by_instance in samples.items():
        all_ranks = []
        for instance, own in by_instance.items():
            row, ranks = _row(measure, [own.get(algorithm, []) for algorithm in algorithms])
            rows.append([measure, instance, *row])
            all_ranks += [] if ranks is None else [ranks]
        if all_ranks:
            table = np.array(all_ranks)
            best = (table == table.min(axis=1, keepdims=True)).sum(axis=0).tolist()
            means = zip(algorithms, table.mean(axis=0).tolist(), best, strict=True)
            ranked += [[measure, algorithm, len(table), mean, wins] for algorithm, mean, wins in means]
            tests += [[measure, *table.shape, *friedman(table)]] if min(table.shape) > 1 else []
    header = [
        f"{algorithm} {figure}" for algorithm in algorithms for figure in ("mean", "sd", "median", "rank")
    ]
    return {
        "instances": Table(["measure", "instance", *header], rows),
        "ranks": Table(["measure", "algorithm", "instances", "mean_rank", "best_or_tied"], ranked),
        "friedman": Table(["measure", "instances", "algorithms", "statistic", "p"], tests),
    }


def _row(measure: str, samples: Sequence[Sequence[float]]) -> tuple[list[Cell], Floats | None]:
    ranks = None
    if all(samples) and measure not in _UNRANKED:
        ranks = ranks_of(
            [float(np.mean(each)) * (-1 if measure in _MORE_IS_BETTER else 1) for each in samples]
        )
    row: list[Cell] = []
    for place, sample in enumerate(samples):
        median = float(np.median(sample)) if sample else None
        row += [*mean_and_deviation(sample), median, None if ranks is None else float(ranks[place])]
    return row, ranks
