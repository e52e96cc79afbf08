"""A result in a few lines, for the terminal and for notebooks."""

import math
from html import escape

import numpy as np

from remanopt.common.numbers import number, percent_at_least, percent_at_most
from remanopt.instances.general import GeneralShop
from remanopt.schedules.certified_front import CertifiedFront
from remanopt.schedules.moments import Moments
from remanopt.schedules.objectives import measures_of
from remanopt.schedules.schedule import Schedule, avoidable_energy

_MOST_ROWS = 10


def headline(result: CertifiedFront) -> str:
    count, proved = len(result.front), sum(point.proved for point in result.front)
    claim = "the complete exact front" if result.complete else f"{proved or 'none'} proved"
    found = f"{count} point{'s' * (count != 1)}, {claim}" if count else "no schedule"
    return (
        f"{result.shop.name}{narrowing(result)}: {found} "
        f"({result.method}, {result.seconds:.1f} s, stopped: {result.stopped})"
    )


def narrowing(result: CertifiedFront) -> str:
    """`scope` in a word or two, to follow the shop's name."""
    return ", constrained" * result.constrained + ", re-planned" * bool(result.kept)


def table(result: CertifiedFront) -> tuple[list[str], list[list[str]]]:
    """The headers and the rows of a few evenly spaced points, both ends among them."""
    units, count, moments = result.shop.units, len(result.front), Moments(result.shop)
    time = f" ({units.time})" if units.time else ""
    energy = f" ({units.power} {units.time})" if units.time and units.power else ""
    suffix = {"makespan": time, "tardiness": time, "energy": energy, "cost": ""}
    measures = list(dict.fromkeys([*result.objectives, *measures_of(result.shop)]))
    # Beside the cost, the avoidable energy would only widen the table.
    has_avoidable, has_dates = result.objectives.second == "energy", bool(moments.calendar)
    headers = ["point", *(name + suffix[name] for name in measures)]
    headers += ["avoidable"] * has_avoidable + ["done"] * has_dates
    rows = []
    for index in np.linspace(0, count - 1, min(count, _MOST_ROWS)).round().astype(int).tolist():
        point = result.front[index]
        cells = [
            f"{point.cost:z.6f}" if name == "cost" else number(getattr(point, name)) for name in measures
        ]
        cells += [number(avoidable_energy(point, result.energy_floor))] * has_avoidable
        done = [moments.full(point.makespan)] * has_dates
        rows.append([str(index + 1), *cells, *done, "yes" if point.proved else "no"])
    return [*headers, "proved"], rows


def scope(result: CertifiedFront | Schedule) -> list[str]:
    """What narrows a result's proofs and bound to less than the whole shop."""
    lines = []
    if result.kept:
        count = len(result.kept.operations)
        lines.append(
            f"Re-planned at {Moments(result.shop).full(result.kept.moment)}, keeping the {count} "
            f"operation{'s' * (count != 1)} that had started. Proofs and bounds hold only with that kept."
        )
    if result.constrained:
        reach = f", and among schedules that end by {end}" if (end := _reach(result)) else ""
        lines.append(
            f"Constrained: solved under added constraints. Proofs and bounds hold only under them{reach}."
        )
    return lines


def _reach(result: CertifiedFront | Schedule) -> str | None:
    """How far a constrained run looked, where no horizon says so."""
    if isinstance(result.shop, GeneralShop) and result.shop.horizon is not None:
        return None
    if isinstance(result, Schedule):
        return "the time that its result states"
    end = result.settings.get("ends_by")
    return Moments(result.shop).full(end) if isinstance(end, int | float) else None


def why_empty(result: CertifiedFront) -> str:
    """Why a result has no points, and what to do about it."""
    shop = result.shop
    horizon = shop.horizon if isinstance(shop, GeneralShop) else None
    demands, remedies = [], []
    if horizon is not None:
        demands.append(f"ends by the horizon ({Moments(shop).full(horizon)})")
        remedies.append("set a later --horizon, plan fewer orders, or add shifts or machines")
    if isinstance(shop, GeneralShop) and shop.peak_power is not None:
        demands.append(f"stays within the peak power of {number(shop.peak_power)}")
        remedies.append("allow a higher --peak-power")
    if result.kept:
        demands.append("keeps what had started")
        remedies.append("re-plan from an earlier moment")
    if result.constrained:
        demands.append("obeys the added constraints")
        remedies.append("loosen the constraints")
        if end := _reach(result):
            demands.append(f"ends by {end}")
            remedies.append("give the shop a later horizon, to look further")
    if result.rules.sequencing == "permutation" and horizon is not None:
        remedies.append("allow --sequencing free")
    demand, remedy = " and ".join(demands) or "fits", "; or ".join(remedies) or "check the data"
    if result.stopped == "infeasible":
        return f"It is proved that no schedule {demand}. To get one, {remedy}."
    cause = "in the time limit" if result.stopped == "time limit" else f"(stopped: {result.stopped})"
    return (
        f"No schedule that {demand} was found {cause}, but it is not proved that there is none. "
        f"Allow a longer --time-limit; or {remedy}."
    )


def guarantee(result: CertifiedFront) -> list[str]:
    """How far from optimal the front can be at worst."""
    if not result.front:
        return [why_empty(result)]
    gaps, (first, second) = result.worst_gaps, result.objectives
    best, least = result.front.objectives[0, 0], min(result.known_bound)[0]
    shares = _gap(gaps.energy, gaps.excess)
    if second == "energy":
        shares += f" of total, {_gap(gaps.avoidable_energy, gaps.excess)} of avoidable"
    excess = f" ({number(gaps.excess)} at a point)" if math.isfinite(gaps.excess) else ""
    return [
        f"Energy floor {number(result.energy_floor)}; {result.rules}.",
        f"{first.capitalize()} gap at worst: {_gap(gaps.makespan, best - least)} "
        f"({number(best)} against a bound of {number(least)}).",
        f"{second.capitalize()} gap at worst: {shares}{excess}.",
        f"Certified hypervolume: {percent_at_least(result.certified_hypervolume or 0)} of the bound's.",
        *scope(result),
    ]


def _gap(fraction: float | None, distance: float) -> str:
    if fraction is None:
        return "unknown" if distance else "0%"
    return percent_at_most(fraction)


def as_html(result: CertifiedFront) -> str:
    headers, rows = table(result)
    body = "".join(_html_row("td", row) for row in rows)
    points = f"<table>{_html_row('th', headers)}{body}</table>" if rows else ""
    return (
        f"<p><b>{escape(headline(result))}</b></p>{points}"
        f"<p>{'<br>'.join(map(escape, guarantee(result)))}</p>"
    )


def _html_row(tag: str, cells: list[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"
