"""The studies' figures. Each series has its own marker, so that colour is never the only cue."""

from collections.abc import Mapping

from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter, StrMethodFormatter

from remanopt.schedules.schedule import Floats

_STYLES = (("o", "#0072b2"), ("s", "#d55e00"), ("^", "#009e73"), ("D", "#cc79a7"))


def fronts_figure(title: str, fronts: Mapping[str, Floats], *, with_means: bool = False) -> Figure:
    """Fronts as staircases. With means, each front's mean point stands out as a large, filled marker."""
    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    axes = figure.add_subplot(title=title, xlabel="makespan", ylabel="energy")
    for (name, front), (marker, colour) in zip(fronts.items(), _STYLES, strict=False):
        label = None if with_means else name
        alpha = 0.5 if with_means else 1
        axes.step(
            *front.T, where="post", marker=marker, color=colour, fillstyle="none", alpha=alpha, label=label
        )
        if with_means:
            axes.plot(
                *front.mean(axis=0), marker, color=colour, markersize=11, markeredgecolor="black", label=name
            )
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.grid(alpha=0.3)
    axes.legend(title="mean of the front" if with_means else None)
    return figure


def shares_figure(title: str, shares: Mapping[str, list[float]]) -> Figure:
    """A box for each algorithm's shares of the exact hypervolume."""
    figure = Figure(figsize=(6.4, 3.2), layout="constrained")
    axes = figure.add_subplot(title=title, ylabel="share of the exact hypervolume", ylim=(-0.03, 1.03))
    axes.boxplot(list(shares.values()))
    axes.set_xticks(range(1, len(shares) + 1), [name.replace(", ", ",\n") for name in shares])
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(axis="y", alpha=0.3)
    return figure
