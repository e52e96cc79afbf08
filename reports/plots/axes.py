"""What both matplotlib plots need: axes, their labels and a legend."""

from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis

from remanopt.reports.plots.lettering import literal

WIDTH = 9  # inches


def new_axes(height: float) -> Axes:
    """Axes in a pyplot figure of their own, so that a notebook shows them."""
    from matplotlib import pyplot

    ax: Axes = pyplot.figure(figsize=(WIDTH, height), layout="constrained").add_subplot()
    return ax


def label_axis(axis: Axis, name: str, unit: str | None) -> None:
    """Name an axis, and write its numbers in full."""
    label = f"{name} ({unit})" if unit else name
    axis.set_label_text(label, **literal([label]))
    axis.set_major_formatter(lambda value, _: f"{round(value, 9):z,.12g}")


def add_legend(ax: Axes, keys: Sequence[tuple[str, Artist]]) -> None:
    """A legend above the plot. Its labels are set afterwards, since it drops any that begins with `_`."""
    if not keys:
        return
    labels, handles = zip(*keys, strict=True)
    width = ax.bbox.width / ax.figure.dpi
    legend = ax.legend(
        handles,
        ["-"] * len(keys),
        loc="lower left",
        bbox_to_anchor=(0, 1),
        borderaxespad=0.1,
        ncols=max(1, int(width / (0.07 * max(map(len, labels)) + 0.4))),
        frameon=False,
        fontsize=9,
    )
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(text=label, **literal([label]))
