"""The front and the Gantt chart as matplotlib plots, for papers and notebooks."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from remanopt.reports.checked import checked
from remanopt.reports.look import COLOURS, series_look
from remanopt.reports.overlay import Results, drawn_bound, labelled
from remanopt.reports.plots.axes import WIDTH, add_legend, label_axis, new_axes
from remanopt.reports.plots.gantt import draw_gantt, gantt_height
from remanopt.reports.plots.lettering import shortened
from remanopt.reports.scale import Scale
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Floats, Schedule

FRONT_HEIGHT = 3.8  # inches

_CLEARANCE = 0.1  # inches


def plot_front(results: Results, ax: Axes | None = None) -> Axes:
    """Draw one result's front and bound, or overlay several. Proved points are filled."""
    found = labelled(results)
    points = [point for result in found.values() for point in result.front]
    scale, ax = Scale.of(points), ax or new_axes(FRONT_HEIGHT)
    for number, result in enumerate(found.values()):
        _draw_points(ax, result, scale.factor, *series_look(number))
    ax.margins(0.05, 0.07)
    right, top = ax.get_xlim()[1], ax.get_ylim()[1]
    for number, result in enumerate(found.values()):
        colour = series_look(number)[0] if len(found) > 1 else COLOURS["muted"]
        _draw_bound(ax, result, scale.factor, colour, right, top)
    label_axis(ax.xaxis, "Makespan", scale.time_unit)
    label_axis(ax.yaxis, "Energy", scale.energy_unit)
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(color=COLOURS["rule"], linewidth=0.6)
    ax.set_axisbelow(True)
    add_legend(ax, _front_keys(list(found), {point.proved for point in points}))
    return ax


def plot_gantt(schedule: Schedule, ax: Axes | None = None) -> Axes:
    """Check a schedule, and draw when each machine works, idles, is switched and is off."""
    audit = checked(schedule)
    ax = ax or new_axes(gantt_height(schedule.shop))
    draw_gantt(ax, schedule, audit)
    return ax


def _draw_points(ax: Axes, result: Result, factor: float, colour: str, marker: str) -> None:
    makespans, energies = (result.front.objectives * (1, factor)).T
    size = list(_marker_sizes(result))
    faces = [colour if point.proved else "white" for point in result.front]
    ax.step(makespans, energies, where="post", color=colour, linewidth=0.8)
    ax.scatter(makespans, energies, size, faces, marker=marker, edgecolors=colour, linewidths=0.9, zorder=3)
    floor = (makespans[0], result.energy_floor * factor)
    ax.update_datalim(np.vstack([drawn_bound(result) * (1, factor), floor]))


def _marker_sizes(result: Result) -> Iterator[float]:
    """Open markers that overlap look filled, so one shows only if it is clear of the last of its kind."""
    pairs = result.front.objectives
    spans = np.ptp(np.vstack([pairs, drawn_bound(result)]), axis=0)
    places = pairs / np.where(spans > 0, spans, 1) * (WIDTH, FRONT_HEIGHT)
    last_shown: dict[bool, Floats] = {}
    for point, place in zip(result.front, places, strict=True):
        is_clear = point.proved not in last_shown or math.dist(place, last_shown[point.proved]) > _CLEARANCE
        if is_clear:
            last_shown[point.proved] = place
        yield 24 if is_clear or point is result.front[-1] else 0


def _draw_bound(ax: Axes, result: Result, factor: float, colour: str, right: float, top: float) -> None:
    """The bound runs on to the plot's edges, without moving them."""
    ax.axhline(result.energy_floor * factor, color=COLOURS["muted"], linestyle=":", linewidth=1)
    if result.bound:
        makespans, energies = (drawn_bound(result) * (1, factor)).T
        across, up = [makespans[0], *makespans, right], [top, *energies, energies[-1]]
        ax.add_artist(Line2D(across, up, drawstyle="steps-post", color=colour, linestyle="--", linewidth=1))


def _front_keys(labels: list[str], proofs: set[bool]) -> list[tuple[str, Artist]]:
    def point(colour: str, marker: str, filled: bool = True) -> Line2D:
        face = colour if filled else "white"
        return Line2D([], [], linestyle="", marker=marker, markersize=5, color=colour, markerfacecolor=face)

    def line(style: Literal["--", ":"]) -> Line2D:
        return Line2D([], [], linestyle=style, linewidth=1, color=COLOURS["muted"])

    keys: list[tuple[str, Artist]] = []
    if len(labels) > 1:
        keys += [(shortened(label, 44), point(*series_look(number))) for number, label in enumerate(labels)]
    colour = COLOURS["muted"] if keys else series_look(0)[0]
    names = {True: "proved optimal", False: "not proved"}
    keys += [(name, point(colour, "o", proved)) for proved, name in names.items() if proved in proofs]
    return [*keys, ("bound", line("--")), ("energy floor", line(":"))]
