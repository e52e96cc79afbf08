"""A schedule's Gantt chart in matplotlib, in the shapes that the page uses."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.textpath import text_to_path

from remanopt.instances.general import AnyShop, GeneralShop, product_names
from remanopt.instances.shop import Shop
from remanopt.reports.look import COLOURS, brief_names
from remanopt.reports.places import line_names
from remanopt.reports.plots.axes import add_legend, label_axis
from remanopt.reports.plots.date_axis import show_dates
from remanopt.reports.plots.lettering import literal, shortened
from remanopt.schedules.moments import Moments
from remanopt.schedules.schedule import Schedule
from remanopt.validation.checker.audit import Audit

_BAR = 0.38  # half a bar's height, in rows
_NAME_SIZE = 6.5  # points
_CROWDED = 1500  # with this many bars, names and edges are only noise
_IDLE: dict[str, Any] = {"facecolor": COLOURS["idle"], "edgecolor": "white", "hatch": "////", "linewidth": 0}
_SETUP: dict[str, Any] = {"facecolor": COLOURS["setup"], "edgecolor": "white", "hatch": "...", "linewidth": 0}
_OFF: dict[str, Any] = {"color": COLOURS["off"], "linestyle": ":", "linewidth": 1}
_RAMPS = {"switching on": [(-1, -1), (1, 1), (1, -1)], "switching off": [(-1, 1), (1, -1), (-1, -1)]}
_BOX = [(-1, -1), (-1, 1), (1, 1), (1, -1)]


class _Span(NamedTuple):
    row: int
    start: float
    end: float
    product: int


def gantt_height(shop: AnyShop) -> float:
    """The height in inches that leaves each machine's name legible, up to what an image can hold."""
    rows = len(shop.machines)
    return min(1 + rows * max(0.135, min(0.3, 4 / rows)), 100)


def draw_gantt(ax: Axes, schedule: Schedule, audit: Audit) -> None:
    """Draw a schedule that has passed the checker."""
    shop, spans = schedule.shop, _spans(schedule, audit)
    _draw_rows(ax, shop, {span.row for span in spans["working"]})
    _draw_spans(ax, spans)
    ax.axvline(schedule.makespan, color=COLOURS["ink"], linewidth=0.8)
    if schedule.kept:
        ax.axvline(schedule.kept.moment, color=COLOURS["ink"], linewidth=1.2, linestyle="--")
    ax.margins(x=0.01)
    label_axis(ax.xaxis, "Time", shop.units.time)
    if (moments := Moments(shop)).calendar:
        show_dates(ax.xaxis, moments)
    ax.spines[["top", "right", "left"]].set_visible(False)
    add_legend(ax, [(state, key) for state, key in _keys() if spans[state]])
    if len(spans["working"]) < _CROWDED:
        _name_products(ax, shop, spans["working"])


def _spans(schedule: Schedule, audit: Audit) -> dict[str, list[_Span]]:
    """By state: the checker's timelines, the breaks, and the work that is past its due date."""
    spans: dict[str, list[_Span]] = defaultdict(list)
    shop = schedule.shop
    for row in range(len(shop.machines)):
        for kind, start, end, _, product, _ in audit.timeline(row):
            state = "working" if kind == "work" else kind.replace("_", " ")
            spans[state].append(_Span(row, start, end, product or 0))
    if isinstance(shop, GeneralShop):
        spans["break"] = [
            _Span(row, max(start, 0), min(end, audit.makespan), 0)
            for row, machine in enumerate(shop.machines)
            for start, end in machine.breaks
            if end > 0 and start < audit.makespan
        ]
        spans["past due"] = [
            span._replace(start=max(span.start, due))
            for span in spans["working"]
            if (due := shop.products[span.product].due) is not None and span.end > due
        ]
    return spans


def _draw_rows(ax: Axes, shop: AnyShop, used: set[int]) -> None:
    """The machines' names, and a band behind every other line."""
    names = [shortened(machine.name) for machine in shop.machines]
    ax.set_yticks(range(len(names)), names, fontsize=8, **literal(names))
    ax.tick_params(axis="y", length=0)
    ax.set_ylim(len(names) - 0.5, -0.5)
    line_of = line_names(shop) if isinstance(shop, Shop) else [""] * len(names)
    lines = [list(rows) for _, rows in groupby(range(len(names)), line_of.__getitem__)]
    for rows in lines[1::2]:
        ax.axhspan(rows[0] - 0.5, rows[-1] + 0.5, color=COLOURS["band"], linewidth=0, zorder=0)
    for row in range(len(names)):
        if row not in used:
            place = ax.get_yaxis_transform()
            ax.text(0.01, row, "not used", transform=place, va="center", fontsize=8, color=COLOURS["muted"])


def _draw_spans(ax: Axes, spans: dict[str, list[_Span]]) -> None:
    def add(state: str, shape: list[tuple[int, int]], half: float, **look: Any) -> None:
        outlines = [
            [(span.start if x < 0 else span.end, span.row - y * half) for x, y in shape]
            for span in spans[state]
        ]
        ax.add_collection(PolyCollection(outlines, label=f"_{state}", **look))

    add("break", _BOX, 0.5, facecolor=COLOURS["closed"], linewidth=0, zorder=0.5)
    add("setup", _BOX, 0.75 * _BAR, **_SETUP)
    if spans["off"]:
        rows, starts, ends, _ = zip(*spans["off"], strict=True)
        ax.hlines(rows, starts, ends, label="_off", **_OFF)
    add("idle", _BOX, _BAR / 2, **_IDLE)
    for state, ramp in _RAMPS.items():
        add(state, ramp, _BAR, facecolor=COLOURS["switching"], linewidth=0)
    runs = groupby(spans["working"], lambda span: span.row)
    tones = [
        COLOURS["alternate" if place % 2 else "working"] for _, run in runs for place, _ in enumerate(run)
    ]
    edge = 0.5 if len(tones) < _CROWDED else 0
    add("working", _BOX, _BAR, facecolors=tones, edgecolor="white", linewidth=edge)
    add("past due", _BOX, _BAR, facecolor=COLOURS["late"], edgecolor="white", linewidth=edge)


def _name_products(ax: Axes, shop: AnyShop, bars: list[_Span]) -> None:
    """Write a product's name on each bar that has room for it."""
    names = product_names(shop)
    look = literal(names)
    font = FontProperties(family=look["fontfamily"], size=_NAME_SIZE)
    left, right = ax.get_xlim()
    time_per_point = (right - left) / (72 * ax.bbox.width / ax.figure.dpi)

    def sized(name: str) -> tuple[str, float]:
        width = text_to_path.get_text_width_height_descent(name, font, ismath=False)[0]
        return name, (width + 2) * time_per_point

    choices = [
        [sized(name) for name in dict.fromkeys([shortened(whole), shortened(brief), shortened(brief, 8)])]
        for whole, brief in zip(names, brief_names(names), strict=True)
    ]
    look |= {"ha": "center", "va": "center_baseline", "color": "white", "clip_on": True, "in_layout": False}
    for row, start, end, product in bars:
        if name := next((name for name, width in choices[product] if width < end - start), None):
            ax.text((start + end) / 2, row, name, fontsize=_NAME_SIZE, **look)


def _keys() -> Iterator[tuple[str, Artist]]:
    yield "working", Patch(color=COLOURS["working"])
    yield "past due", Patch(color=COLOURS["late"])
    yield "setup", Patch(**_SETUP)
    yield "idle", Patch(**_IDLE)
    for state, ramp in _RAMPS.items():
        look: dict[str, Any] = {"marker": [*ramp, ramp[0]], "markersize": 8, "color": COLOURS["switching"]}
        yield state, Line2D([], [], linestyle="", **look)
    yield "off", Line2D([], [], **_OFF)
    yield "break", Patch(color=COLOURS["closed"])
