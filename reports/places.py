"""Where in its product's route an operation stands, for either kind of shop."""

from typing import NamedTuple

from remanopt.instances.general import ASSEMBLY, DISASSEMBLY
from remanopt.instances.shop import Shop
from remanopt.schedules.schedule import Schedule
from remanopt.validation.checker.audit import Span


class Place(NamedTuple):
    """In a line shop the machine says it all, so there is neither step nor mode."""

    line: str
    step: int | None = None
    mode: str | None = None


def line_names(shop: Shop) -> list[str]:
    """Each machine's line, as an instance table names it."""
    return [DISASSEMBLY, *(line.name for line in shop.lines for _ in line.stations), ASSEMBLY]


def places_of(schedule: Schedule, row: int, spans: list[Span]) -> list[Place]:
    """The place of each of one machine's spans of work or setup."""
    shop = schedule.shop
    if isinstance(shop, Shop):
        return [Place(line_names(shop)[row])] * len(spans)
    places = []
    for span in spans:
        assert span.product is not None and span.operation is not None
        line, step, options = shop.products[span.product].operations[span.operation]
        choice = 0 if schedule.option is None else schedule.option[span.product, span.operation]
        places.append(Place(line, step, options[choice].mode))
    return places
