"""A result in a few lines, for the terminal and for notebooks."""

from html import escape

import numpy as np

from remanopt.common.numbers import number, percent_at_most
from remanopt.schedules.certified_front import CertifiedFront

_MOST_ROWS = 10


def headline(result: CertifiedFront) -> str:
    count, proved = len(result.front), sum(point.proved for point in result.front)
    claim = "the complete exact front" if result.complete else f"{proved or 'none'} proved"
    return (
        f"{result.shop.name}: {count} point{'s' * (count != 1)}, {claim} "
        f"({result.method}, {result.seconds:.1f} s, stopped: {result.stopped})"
    )


def table(result: CertifiedFront) -> tuple[list[str], list[list[str]]]:
    """The headers and the rows of a few evenly spaced points, both ends among them."""
    units, count = result.shop.units, len(result.front)
    time = f" ({units.time})" if units.time else ""
    energy = f" ({units.power} {units.time})" if units.time and units.power else ""
    rows = []
    for index in np.linspace(0, count - 1, min(count, _MOST_ROWS)).round().astype(int).tolist():
        point = result.front[index]
        values = (index + 1, point.makespan, point.energy, point.energy - result.energy_floor)
        rows.append([*map(number, values), "yes" if point.proved else "no"])
    return ["point", f"makespan{time}", f"energy{energy}", "avoidable", "proved"], rows


def guarantee(result: CertifiedFront) -> list[str]:
    """How far from optimal the front can be at worst."""
    gaps, fastest = result.worst_gaps, result.front[0].makespan
    least = min(result.bound, default=(0, 0))[0]
    makespan = _gap(gaps.makespan, fastest - least)
    excess = number(gaps.excess)
    total, avoidable = _gap(gaps.energy, gaps.excess), _gap(gaps.avoidable_energy, gaps.excess)
    return [
        f"Energy floor {number(result.energy_floor)}; {result.rules}.",
        f"Makespan gap at worst: {makespan} ({number(fastest)} against a bound of {number(least)}).",
        f"Energy gap at worst: {total} of total, {avoidable} of avoidable ({excess} at a point).",
    ]


def _gap(fraction: float | None, distance: float) -> str:
    if fraction is None:
        return "unknown" if distance else "0%"
    return percent_at_most(fraction)


def as_html(result: CertifiedFront) -> str:
    headers, rows = table(result)
    body = "".join(_html_row("td", row) for row in rows)
    return (
        f"<p><b>{escape(headline(result))}</b></p><table>{_html_row('th', headers)}{body}</table>"
        f"<p>{'<br>'.join(map(escape, guarantee(result)))}</p>"
    )


def _html_row(tag: str, cells: list[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"
