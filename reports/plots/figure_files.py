"""Figures as .png, .svg or .pdf files. They are drawn without pyplot, so no window system is needed."""

import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from remanopt.common.errors import warn
from remanopt.common.files import replacing
from remanopt.reports.look import COLOURS
from remanopt.reports.plots.axes import WIDTH
from remanopt.reports.plots.figures import plot_front, plot_gantt
from remanopt.reports.plots.front import FRONT_HEIGHT, shown_factor
from remanopt.reports.plots.gantt import gantt_height
from remanopt.reports.plots.lettering import literal, shortened
from remanopt.reports.scale import Scale, has_energy, money
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Schedule, pair_of
from remanopt.schedules.summary import narrowing

_DOTS_PER_INCH = 170


def save_overview(results: Mapping[str, Result], path: str | os.PathLike[str]) -> None:
    """One result's front above the Gantt chart of its knee, or the fronts of several."""
    first, *others = results.values()
    if others:
        with _saved_figure(path, FRONT_HEIGHT + 1) as figure:
            plot_front(results, figure.add_subplot())
    elif not has_energy(first.front[0]):
        save_gantt(first.pick(), path)
    else:
        heights, knee = [FRONT_HEIGHT, gantt_height(first.shop)], first.pick()
        with _saved_figure(path, sum(heights)) as figure:
            parts = figure.subfigures(2, height_ratios=heights, squeeze=False)
            upper, lower = (part.add_subplot() for part in parts.flat)
            plot_front(results, upper)
            across, up = pair_of(knee)
            ring = (across, up * shown_factor(first))
            upper.scatter(*ring, s=170, facecolors="none", edgecolors=COLOURS["ink"], zorder=4)
            upper.annotate("drawn below", ring, (9, 7), textcoords="offset points", fontsize=9)
            plot_gantt(knee, lower)
            _add_title(figure, first.shop.name + narrowing(first))


def save_gantt(schedule: Schedule, path: str | os.PathLike[str]) -> None:
    """The Gantt chart of one schedule."""
    with _saved_figure(path, gantt_height(schedule.shop) + 0.3) as figure:
        plot_gantt(schedule, figure.add_subplot())
        scale = Scale.of([schedule])
        energy = f", {scale.energy(schedule.energy)}" if has_energy(schedule) else ""
        energy += "" if schedule.cost is None else f", cost {money(schedule.cost)}"
        _add_title(figure, f"{shortened(schedule.shop.name, 40)}: {scale.time(schedule.makespan)}{energy}")


def _add_title(figure: Figure, title: str) -> None:
    figure.suptitle(shortened(title, 90), **literal([title]))


@contextmanager
def _saved_figure(path: str | os.PathLike[str], height: float) -> Iterator[Figure]:
    """Text stays text in .svg and .pdf. Letters that no font has cost one warning, not one each."""
    kind = Path(path).suffix.lower().removeprefix(".")
    figure = Figure(figsize=(WIDTH, height), layout=ConstrainedLayoutEngine(w_pad=0.1, h_pad=0.08))
    with (
        warnings.catch_warnings(record=True) as caught,
        matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}),
    ):
        warnings.simplefilter("always", UserWarning)
        yield figure
        with replacing(path) as stream:
            figure.savefig(stream, format=kind, dpi=_DOTS_PER_INCH)
    others = [warning for warning in caught if "missing from" not in str(warning.message)]
    for other in others:
        warnings.warn(other.message, stacklevel=1)
    if kind != "svg" and len(others) < len(caught):
        warn(f"{path}: no installed font has all the letters of the names; .svg and .html keep them as text")
