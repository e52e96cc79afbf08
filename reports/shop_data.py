"""A shop of either kind as the page's scripts read it."""

from typing import Any

import numpy as np

from remanopt.instances.general import AnyShop, GeneralShop, product_names
from remanopt.instances.shop import MACHINE_CONSTANTS, Shop
from remanopt.reports.look import brief_names
from remanopt.reports.offsets import calendar_data
from remanopt.reports.places import Place, line_names


def shop_data(shop: AnyShop, latest: float) -> dict[str, Any]:
    """`options` are numbered as in the checker's `Pieces`. No schedule ends after `latest`."""
    names = product_names(shop)
    machines = [{key: getattr(m, key) for key in ("name", *MACHINE_CONSTANTS)} for m in shop.machines]
    margin = max(max(machine.on_time, machine.off_time) for machine in shop.machines)
    data = _line_data(shop) if isinstance(shop, Shop) else _general_data(shop, latest + margin)
    data["machines"] = [common | own for common, own in zip(machines, data["machines"], strict=True)]
    dates = [-margin, latest + margin, *(due for due in data["due"] if due is not None)]
    calendar = calendar_data(shop, min(dates), max(dates))
    return {"name": shop.name, "products": names, "brief": brief_names(names), "calendar": calendar, **data}


def _line_data(shop: Shop) -> dict[str, Any]:
    lines, count = line_names(shop), len(shop.products)
    return {
        "machines": [{"line": line, "breaks": []} for line in lines],
        "places": list(map(Place, lines)),
        "options": {
            "product": list(range(count)) * len(lines),
            "place": np.arange(len(lines)).repeat(count).tolist(),
            "time": [time for machine in shop.machines for time in machine.time],
            "power": [power for machine in shop.machines for power in machine.power],
        },
        "due": [],
        "prices": [],
    }


def _general_data(shop: GeneralShop, latest: float) -> dict[str, Any]:
    places: dict[Place, int] = {}
    rows = [
        (index, places.setdefault(Place(line, step, option.mode), len(places)), option.time, option.power)
        for index, product in enumerate(shop.products)
        for line, step, options in product.operations
        for option in options
    ]
    machines = [
        {
            "setup_power": machine.idle_power if machine.setup_power is None else machine.setup_power,
            "breaks": sorted(pair for pair in machine.breaks if pair[0] < latest),
        }
        for machine in shop.machines
    ]
    columns = enumerate(("product", "place", "time", "power"))
    is_due = any(product.due is not None for product in shop.products)
    return {
        "machines": machines,
        "places": list(places),
        "options": {name: [row[index] for row in rows] for index, name in columns},
        "due": [product.due for product in shop.products] * is_due,
        "prices": [step for index, step in enumerate(shop.prices) if step[0] < latest or not index],
        "peak_power": shop.peak_power,
    }
