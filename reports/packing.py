"""Results as the data that the page's scripts read (see data/schedule.js)."""

import base64
import zlib
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from remanopt.instances.general import GeneralShop
from remanopt.reports.answer import Answer
from remanopt.reports.checked import checked
from remanopt.reports.look import series_look
from remanopt.reports.overlay import drawn_bound
from remanopt.reports.scale import Scale, has_energy
from remanopt.reports.schedule_table import schedule_columns, terms
from remanopt.reports.shop_data import shop_data
from remanopt.schedules.objectives import measures_of
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Schedule
from remanopt.validation.checker.facts import facts_of
from remanopt.validation.checker.general_facts import general_facts_of
from remanopt.validation.checker.ticks import TICKS

_FIGURES = ("working", "setup", "idle", "switching", "cycle", "switch_offs", "cost")


def page_data(results: Mapping[str, Result], answers: Mapping[str, Answer], scale: Scale) -> dict[str, Any]:
    """Everything that the scripts draw. A shop that several results share is there once."""
    shops = [result.shop for result in results.values()]
    shops = [shop for index, shop in enumerate(shops) if shops.index(shop) == index]
    entries = []
    for number, (label, result) in enumerate(results.items()):
        colour, marker = series_look(number)
        look = {"label": label, "colour": colour, "marker": marker, "shop": shops.index(result.shop)}
        entries.append(look | _result_data(result, answers[label]))
    latest = max(point.makespan for result in results.values() for point in result.front)
    return {
        "scale": asdict(scale),
        "objectives": next(iter(results.values())).objectives,
        "has_energy": any(has_energy(result.front[0]) for result in results.values()),
        "figures": _FIGURES,
        "shops": [shop_data(shop, latest) for shop in shops],
        "results": entries,
    }


def _result_data(result: Result, answer: Answer) -> dict[str, Any]:
    return {
        "rules": asdict(result.rules),
        "columns": schedule_columns(answer.fastest),
        "terms": terms(answer.fastest),
        "is_general": isinstance(result.shop, GeneralShop),
        "kept_until": result.kept.moment if result.kept else None,
        "scope": ", ".join(
            ["given what was kept"] * bool(result.kept) + ["under the constraints"] * result.constrained
        ),
        "floor": answer.floor,
        "baseline": _measures(answer.baseline.schedule, answer),
        "baseline_late": answer.late_count(answer.baseline.schedule),
        "least_first": answer.least_first,
        "knee": result.front.index(result.pick()),
        "bound": drawn_bound(result).tolist(),
        "points": [_measures(p, answer) | {"proved": p.proved} | _packed(p) for p in result.front],
    }


def _measures(schedule: Schedule, answer: Answer) -> dict[str, Any]:
    measures = {name: getattr(schedule, name) for name in measures_of(schedule.shop)}
    return measures | {"avoidable": answer.avoidable(schedule)}


def _packed(schedule: Schedule) -> dict[str, Any]:
    """Each machine's figures, and the checker's pieces of work and setups.

    A piece is given by its wait after the one before, by how much less it lasts than its option's work, and
    by the step in its option's number. Most are 0 or repeat, so this deflates far better than the starts do.
    """
    audit, shop = checked(schedule), schedule.shop
    assert audit.pieces is not None
    pieces = audit.pieces()
    time = (general_facts_of(shop) if isinstance(shop, GeneralShop) else facts_of(shop)).time.ravel()
    is_first = np.diff(pieces.machine, prepend=-1) > 0
    figures = [[getattr(machine, name) or 0 for name in _FIGURES] for machine in audit.machines]
    parts = (
        np.array(figures, dtype="<f8"),
        ((pieces.begin - np.where(is_first, 0, np.roll(pieces.end, 1))) / TICKS).astype("<f8"),
        ((time[pieces.option] * pieces.is_work - (pieces.end - pieces.begin)) / TICKS).astype("<f8"),
        np.diff(pieces.option, prepend=0).astype("<i4"),
        np.bincount(pieces.machine, minlength=len(figures)).astype("<i4"),
        *(flags.astype("u1") for flags in (pieces.is_work, pieces.off_before, pieces.off_at_end)),
    )
    packed = base64.b64encode(zlib.compress(b"".join(part.tobytes() for part in parts), 1)).decode()
    return {"pieces": len(pieces.option), "base_cost": audit.base_cost, "packed": packed}
