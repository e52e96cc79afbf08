"""The front and the Gantt chart as matplotlib plots, for papers and notebooks."""

from collections.abc import Mapping
from typing import Any

from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from remanopt.common.errors import InputError
from remanopt.reports.checked import checked
from remanopt.reports.overlay import Given, Results
from remanopt.reports.plots.axes import new_axes
from remanopt.reports.plots.front import FRONT_HEIGHT, draw_fronts, objectives_on
from remanopt.reports.plots.gantt import draw_gantt, gantt_height
from remanopt.reports.plots.series import labelled_series
from remanopt.schedules.schedule import Schedule


def plot_front(
    results: Results | ArrayLike | Mapping[str, Given | ArrayLike],
    ax: Axes | None = None,
    *,
    label: str | None = None,
    **style: Any,
) -> Axes:
    """Draw fronts with their bounds, and bare points in the same unit. Proved points are filled.

    Args:
        results: A result or its path; or bare points, as an (n, 2) array or a data frame in the shop's own
            units, like front.csv. Or several of either, in a list or by their labels in a mapping.
        ax: The axes to draw on, by default new ones. What an earlier call drew there sets the unit.
        label: The name in the legend, for a single result or set of points.
        style: Properties of a matplotlib line, such as color, marker, markersize, linestyle and alpha.
    """
    series = labelled_series(results, objectives_on(ax))
    if label is not None:
        if len(series) > 1:
            raise InputError("label names one result or set of points; give several as a mapping by labels")
        series = {str(label): next(iter(series.values()))}
    try:
        style = normalize_kwargs(style, Line2D)
        Line2D([], [], **style)
    except (AttributeError, TypeError, ValueError) as error:
        raise InputError(f"style: {error}") from None
    ax = ax or new_axes(FRONT_HEIGHT)
    draw_fronts(ax, series, style, are_named=label is not None)
    return ax


def plot_gantt(schedule: Schedule, ax: Axes | None = None) -> Axes:
    """Check a schedule, and draw when each machine works, sets up, idles, is switched and is off.

    Args:
        schedule: Such as `result.pick()`. Bare start times will not do: they lack their shop and rules.
        ax: The axes to draw on, by default new ones. Their x values are the shop's times, also under dates.
    """
    audit = checked(schedule)
    ax = ax or new_axes(gantt_height(schedule.shop))
    draw_gantt(ax, schedule, audit)
    return ax
