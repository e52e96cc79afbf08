"""Fronts, bounds and bare points on one pair of axes, which keeps its unit from call to call."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from remanopt.common.errors import InputError
from remanopt.instances.shop import Units
from remanopt.reports.look import COLOURS, series_look
from remanopt.reports.overlay import drawn_bound
from remanopt.reports.plots.axes import WIDTH, add_legend, label_axis
from remanopt.reports.plots.date_axis import show_dates
from remanopt.reports.plots.lettering import shortened
from remanopt.reports.scale import Scale, own_energy_unit
from remanopt.schedules.moments import Moments
from remanopt.schedules.objectives import DEFAULT, Objectives
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Floats

FRONT_HEIGHT = 3.8  # inches

_CLEARANCE = 0.1  # inches

Style = dict[str, Any]


@dataclass
class _Drawn:
    """What is on the axes so far. `factor` turns the second objective into the unit that is shown."""

    factor: float
    terms: tuple[Units, Objectives] | None = None
    series: list[tuple[str, Style, bool]] = field(default_factory=list)
    proofs: set[bool] = field(default_factory=set)
    has_floor: bool = False


_DRAWN: WeakKeyDictionary[Axes, _Drawn] = WeakKeyDictionary()


def shown_factor(result: Result) -> float:
    return Scale.of(result.front).factor if result.objectives.second == "energy" else 1


def objectives_on(ax: Axes | None) -> Objectives | None:
    """Those of the results that the axes show, if any."""
    terms = _DRAWN[ax].terms if ax is not None and ax.has_data() and ax in _DRAWN else None
    return terms[1] if terms else None


def draw_fronts(ax: Axes, series: dict[str, Result | Floats], style: Style, are_named: bool) -> None:
    """Add to the axes. `are_named` says that even a single series belongs in the legend."""
    results = [each for each in series.values() if isinstance(each, Result)]
    if not ax.has_data() or ax not in _DRAWN:
        _DRAWN[ax] = _Drawn(shown_factor(results[0]) if results else 1)
        _label(ax, DEFAULT, None, None)
    drawn = _DRAWN[ax]
    if results:
        _settle_terms(ax, drawn, results[0])
        moments = Moments(results[0].shop)
        is_one_shop = all(result.shop == results[0].shop for result in results[1:])
        if moments.calendar and is_one_shop and results[0].objectives.first == "makespan":
            show_dates(ax.xaxis, moments, "Done")
    bounds = []
    for label, each in series.items():
        colour, marker = series_look(len(drawn.series))
        look: Style = {"color": colour, "marker": marker, **style}
        if isinstance(each, Result):
            _draw_result(ax, each, drawn.factor, look)
            drawn.proofs |= {point.proved for point in each.front}
            bounds.append((each, look["color"] if drawn.series or len(series) > 1 else COLOURS["muted"]))
        else:
            # Filled markers would claim a proof.
            look = {"linestyle": "", "markersize": 5, "markerfacecolor": "none", "zorder": 3, **look}
            ax.plot(*(each * (1, drawn.factor)).T, **look)
        drawn.series.append((label, look, are_named))
    ax.margins(0.05, 0.07)
    for result, colour in bounds:
        _draw_bound(ax, result, drawn.factor, colour)
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(color=COLOURS["rule"], linewidth=0.6)
    ax.set_axisbelow(True)
    add_legend(ax, list(_keys(drawn)))


def _settle_terms(ax: Axes, drawn: _Drawn, result: Result) -> None:
    """After bare points, which could not know of kWh, the axes stay in the shop's own unit."""
    terms, scale = (result.shop.units, result.objectives), Scale.of(result.front)
    if drawn.terms not in (None, terms):
        raise InputError("these axes already show a result in other units, or with other objectives")
    drawn.terms, drawn.has_floor = terms, _shows_floor(result)
    unit = scale.energy_unit if drawn.factor == scale.factor else own_energy_unit(result.shop)
    _label(ax, result.objectives, scale.time_unit, unit if result.objectives.second == "energy" else None)


def _shows_floor(result: Result) -> bool:
    """A base power puts the floor far below every schedule, where it would only flatten the front."""
    return result.objectives.second == "energy" and not result.rules.base_power


def _label(ax: Axes, objectives: Objectives, time_unit: str | None, unit: str | None) -> None:
    label_axis(ax.xaxis, objectives.first.capitalize(), time_unit)
    label_axis(ax.yaxis, objectives.second.capitalize(), unit)


def _draw_result(ax: Axes, result: Result, factor: float, look: Style) -> None:
    across, up = (result.front.objectives * (1, factor)).T
    stairs: Style = {"drawstyle": "steps-post", "linewidth": 0.8, **look, "marker": ""}
    (line,) = ax.plot(across, up, **stairs)
    colour, area = line.get_color(), look.get("markersize", math.sqrt(24)) ** 2
    ax.scatter(
        across,
        up,
        [area * is_shown for is_shown in _shown_markers(result)],
        facecolors=[colour if point.proved else "white" for point in result.front],
        marker=look["marker"],
        edgecolors=colour,
        linewidths=0.9,
        alpha=line.get_alpha(),
        zorder=line.get_zorder() + 1,
    )
    floor = [(across[0], result.energy_floor * factor)] * _shows_floor(result)
    ax.update_datalim([*(drawn_bound(result) * (1, factor)).tolist(), *floor, (across[0], up[0])])


def _shown_markers(result: Result) -> Iterator[bool]:
    """Open markers that overlap look filled, so one shows only if it is clear of the last of its kind."""
    pairs = result.front.objectives
    spans = np.ptp(np.vstack([pairs, drawn_bound(result)]), axis=0)
    places = pairs / np.where(spans > 0, spans, 1) * (WIDTH, FRONT_HEIGHT)
    last_shown: dict[bool, Floats] = {}
    for point, place in zip(result.front, places, strict=True):
        is_clear = point.proved not in last_shown or math.dist(place, last_shown[point.proved]) > _CLEARANCE
        if is_clear:
            last_shown[point.proved] = place
        yield is_clear or point is result.front[-1]


def _draw_bound(ax: Axes, result: Result, factor: float, colour: Any) -> None:
    """The bound runs on to the plot's edges, without moving them."""
    right, top = ax.get_xlim()[1], ax.get_ylim()[1]
    if _shows_floor(result):
        ax.axhline(result.energy_floor * factor, color=COLOURS["muted"], linestyle=":", linewidth=1)
    if result.bound:
        firsts, seconds = (drawn_bound(result) * (1, factor)).T
        across, up = [firsts[0], *firsts, right], [top, *seconds, seconds[-1]]
        ax.add_artist(Line2D(across, up, drawstyle="steps-post", color=colour, linestyle="--", linewidth=1))


def _keys(drawn: _Drawn) -> Iterator[tuple[str, Artist]]:
    def point(**look: Any) -> Line2D:
        look = {"linestyle": "", "markersize": 5, **look}
        return Line2D([], [], **look)

    def line(style: Literal["--", ":"]) -> Line2D:
        return Line2D([], [], linestyle=style, linewidth=1, color=COLOURS["muted"])

    is_alone = len(drawn.series) == 1
    for label, look, is_named in drawn.series:
        if is_named or not is_alone:
            yield shortened(label, 44), point(**look)
    colour = drawn.series[0][1]["color"] if is_alone else COLOURS["muted"]
    for proved, name in {True: "proved optimal", False: "not proved"}.items():
        if proved in drawn.proofs:
            yield name, point(color=colour, marker="o", markerfacecolor=colour if proved else "white")
    if drawn.proofs:
        yield "bound", line("--")
    if drawn.has_floor:
        yield "energy floor", line(":")
