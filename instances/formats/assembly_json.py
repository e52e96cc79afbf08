"""Assembly flow shops as JSON: `p[job][machine]`, and `edges` from each machine to the next."""

from typing import Any

from remanopt.common import limits
from remanopt.common.errors import InputError, listed, located, shown, warn
from remanopt.common.values import as_duration, as_items, as_whole
from remanopt.instances.fields import as_pair
from remanopt.instances.paper_shops import numbered_products
from remanopt.instances.shop import Line, Machine, Shop


def assembly_shop(content: dict[str, Any], where: object, name: str, time_step: float | None) -> Shop:
    """A line shop without disassembly or energy data."""
    if others := [shown(key) for key in content if key not in ("p", "edges")]:
        warn(f"{where}: not read: {listed(others)}")
    with located(f"{where}, p"):
        times = _times(content["p"], time_step)
    with located(f"{where}, edges"):
        last, lines = _lines(content["edges"], len(times))
    nothing = (0,) * len(times[0])
    machines = [Machine(f"M{number}", row, nothing) for number, row in enumerate(times, 1)]
    return Shop(
        name,
        numbered_products(len(nothing)),
        Machine("none", nothing, nothing),
        tuple(Line(f"L{number}", tuple(machines[m] for m in line)) for number, line in enumerate(lines, 1)),
        machines[last],
    )


def _times(given: object, time_step: float | None) -> list[tuple[float, ...]]:
    rows = [as_items(row) for row in as_items(given)]
    if len({len(row) for row in rows}) != 1 or not rows[0]:
        raise InputError("expected a row for each job, with a time for each machine")
    limits.check_size(len(rows), len(rows[0]) + 1)
    return [tuple(as_duration(time, time_step) for time in column) for column in zip(*rows, strict=True)]


def _lines(given: object, machines: int) -> tuple[int, list[list[int]]]:
    """The last machine, and the chains that lead to it."""
    edges = [
        [as_whole(end, "a machine") for end in as_pair(edge, "two machines")] for edge in as_items(given)
    ]
    before: dict[int, list[int]] = {machine: [] for machine in range(machines)}
    for earlier, later in edges:
        before.setdefault(later, []).append(earlier)
    ends = sorted(before.keys() - {earlier for earlier, _ in edges})
    lines = [[machine] for machine in before[ends[0]]] if ends else []
    for line in lines:
        while len(before.get(line[0], [])) == 1 and len(line) <= machines:
            line[:0] = before[line[0]]
    if sorted(sum(lines, ends[:1])) != list(range(machines)) or len(edges) != machines - 1:
        raise InputError("the machines must form chains that all end at one assembly machine")
    return ends[0], lines
