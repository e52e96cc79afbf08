"""Results as the data that the page's scripts read (see data/schedule.js)."""

import base64
import zlib
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from remanopt.instances.shop import Shop
from remanopt.reports.answer import Answer
from remanopt.reports.checked import checked, line_names
from remanopt.reports.look import brief_names, series_look
from remanopt.reports.overlay import drawn_bound
from remanopt.reports.scale import Scale, has_energy
from remanopt.reports.tables import SCHEDULE_COLUMNS, terms
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Schedule
from remanopt.validation.checker.facts import ENERGY_TICKS, facts_of, to_ticks


def page_data(results: Mapping[str, Result], answers: Mapping[str, Answer], scale: Scale) -> dict[str, Any]:
    """Everything that the scripts draw. A shop that several results share is there once."""
    shops = list(dict.fromkeys(result.shop for result in results.values()))
    entries = []
    for number, (label, result) in enumerate(results.items()):
        colour, marker = series_look(number)
        look = {"label": label, "colour": colour, "marker": marker, "shop": shops.index(result.shop)}
        entries.append(look | _result_data(result, answers[label]))
    return {
        "scale": asdict(scale),
        "has_energy": any(map(has_energy, shops)),
        "columns": SCHEDULE_COLUMNS,
        "shops": [_shop_data(shop) for shop in shops],
        "results": entries,
    }


def _result_data(result: Result, answer: Answer) -> dict[str, Any]:
    return {
        "switching": result.rules.switching,
        "terms": terms(answer.fastest),
        "floor": answer.floor,
        "baseline": answer.baseline.energy,
        "least_makespan": answer.least_makespan,
        "knee": result.front.index(result.pick()),
        "bound": drawn_bound(result).tolist(),
        "points": [
            {"makespan": p.makespan, "energy": p.energy, "proved": p.proved, "packed": _packed(p)}
            for p in result.front
        ],
    }


def _shop_data(shop: Shop) -> dict[str, Any]:
    """Times are in grid steps. The shortest gap that is switched off is the checker's."""
    grid, facts = shop.grid, facts_of(shop)
    machines = [
        {
            "name": machine.name,
            "line": line,
            "time": grid.time[row].tolist(),
            "power": machine.power,
            "idle_power": machine.idle_power,
            "on_time": grid.to_steps(machine.on_time),
            "on_power": machine.on_power,
            "off_time": grid.to_steps(machine.off_time),
            "off_power": machine.off_power,
            "shortest_off": facts.shortest_off[row] / facts.step_ticks,
            "working": facts.working[row] / ENERGY_TICKS,
            "cycle": facts.cycle[row] / ENERGY_TICKS,
        }
        for row, (machine, line) in enumerate(zip(shop.machines, line_names(shop), strict=True))
    ]
    names = {"products": shop.products, "brief": brief_names(shop.products)}
    return {**names, "time_scale": grid.time_scale, "machines": machines}


def _packed(schedule: Schedule) -> str:
    """Per machine: its idle and switching energy, the wait before each operation, and its sequence.

    Most waits are 0 and most sequences are alike, so this deflates far better than the starts do.
    """
    energies = [(machine.idle, machine.switching) for machine in checked(schedule).machines]
    facts = facts_of(schedule.shop)
    sequence = np.argsort(schedule.start, axis=1, kind="stable")  # skipped operations come last
    start = to_ticks(np.nan_to_num(np.take_along_axis(schedule.start, sequence, axis=1)))
    time = np.take_along_axis(facts.time, sequence, axis=1)
    wait = np.where(time > 0, np.diff(start + time, axis=1, prepend=0) - time, 0) / facts.step_ticks
    parts = (np.array(energies, dtype="<f8"), wait.astype("<f8"), sequence.astype("<u4"))
    return base64.b64encode(zlib.compress(b"".join(part.tobytes() for part in parts), 1)).decode()
