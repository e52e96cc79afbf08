"""The Changeovers sheet, and how such a sheet names machines."""

from remanopt.common import limits
from remanopt.common.errors import listed, shown, warn
from remanopt.common.tables.table import Row, Table
from remanopt.instances.tables.columns import Names, amount_in, each_row, name_in
from remanopt.instances.tables.draft import Draft

Changeovers = dict[str, dict[str, float]]


class MachineNames:
    """A row may name one machine, all that a `count` has made, or with an empty cell none."""

    def __init__(self, draft: Draft) -> None:
        self.group = {copy: name for name in draft.machines for copy in draft.copies(name)}
        self._names = Names([*self.group, *draft.machines])

    def of(self, row: Row) -> str:
        return self._names.require(row, "machine", "machine") if row.has("machine") else ""

    def callings(self, machine: str) -> tuple[str, str, str]:
        """What rows may call a machine, the widest first."""
        return "", self.group[machine], machine


def read_changeovers(table: Table, draft: Draft, time_step: float | None) -> dict[str, Changeovers]:
    """By machine. A row without a machine holds wherever there is none for that pair of families."""
    machines = MachineNames(draft)
    families = Names(
        values.get("family") or values.get("routing", name) for name, values in draft.products.items()
    )
    given: dict[str, dict[tuple[str, str], tuple[float, Row]]] = {}
    unknown: dict[str, None] = {}

    def family(row: Row, key: str) -> str:
        name = name_in(row, key)
        found = families.get(name)
        if found is None:
            unknown[shown(name)] = None
            return name
        return found

    def read(row: Row) -> None:
        pair, time = (family(row, "from"), family(row, "to")), amount_in(row, "time", draft.units, time_step)
        first_time, first = given.setdefault(machines.of(row), {}).setdefault(pair, (time, row))
        if first_time != time:
            raise row.fault(
                "time", f"this changeover takes {time} here, but {first_time} in row {first.line}"
            )

    each_row(table, read)
    if unknown:
        warn(f"{table.where}: no product is of the family {listed(list(unknown))}")
    size = sum(
        len(given.get(name, ())) for machine in machines.group for name in set(machines.callings(machine))
    )
    limits.check_count(size, limits.CHANGEOVERS, "changeovers", table.where)
    result: dict[str, Changeovers] = {}
    for machine in machines.group:
        own = result[machine] = {}
        for name in machines.callings(machine):
            for (before, after), (time, _) in given.get(name, {}).items():
                own.setdefault(before, {})[after] = time
    return result
