"""From a draft to a shop."""

from remanopt.common import limits
from remanopt.common.errors import Faults, InputError, located, shown
from remanopt.common.values import as_duration
from remanopt.instances.general import Chain, GeneralMachine, GeneralShop, Option, Product
from remanopt.instances.shop import MACHINE_CONSTANTS, Line, Machine, Shop
from remanopt.instances.tables.draft import Draft, End, Place, Values, Way


class Builder:
    """Multiplies out lots and equal machines, and builds the shop."""

    def __init__(self, draft: Draft, where: str, time_step: float | None) -> None:
        self._draft, self._where, self._time_step = draft, where, time_step
        self._faults = Faults(where)

    def line_shop(self, stations: dict[Place, list[str]]) -> Shop:
        draft = self._draft
        names = [name for route in stations.values() for name in route]
        limits.check_size(len(draft.products), len(names), self._where)
        times, powers = ({name: [0.0] * len(draft.products) for name in names} for _ in range(2))
        for index, (product, values) in enumerate(draft.products.items()):
            for chain in draft.routings[values.get("routing", product)].values():
                for (way,) in chain:
                    times[way.machine][index] = self._time(way, values.get("quantity", 1))
                    powers[way.machine][index] = self._power(way)
        self._faults.raise_any()

        def machine(name: str) -> Machine:
            constants = (draft.machines[name].get(key, 0) for key in MACHINE_CONSTANTS)
            return Machine(name, tuple(times[name]), tuple(powers[name]), *constants)

        with located(self._where):
            first, last = (machine(stations[end][0]) for end in End)
            lines = [
                Line(line, tuple(map(machine, route)))
                for line, route in stations.items()
                if isinstance(line, str)
            ]
            return Shop(draft.name, tuple(draft.products), first, tuple(lines), last, draft.units)

    def general_shop(self) -> GeneralShop:
        draft = self._draft
        self._check_size()
        products = [self._product(name, values) for name, values in draft.products.items()]
        self._faults.raise_any()
        with located(self._where):
            machines = [
                GeneralMachine(
                    copy, **{key: value for key, value in values.items() if key not in ("count", "power")}
                )
                for name, values in draft.machines.items()
                for copy in draft.copies(name)
            ]
            return GeneralShop(draft.name, machines, products, draft.units)

    def _check_size(self) -> None:
        """Before it is multiplied out."""
        draft = self._draft
        counts = {name: values.get("count", 1) for name, values in draft.machines.items()}
        limits.check_count(sum(counts.values()), limits.MACHINES, "machines", self._where)
        sizes = {
            name: sum(
                counts[way.machine]
                for chain in routing.values()
                for ways in chain
                for way in ways
                if way.time
            )
            for name, routing in draft.routings.items()
        }
        options = sum(sizes[values.get("routing", name)] for name, values in draft.products.items())
        limits.check_count(options, limits.OPTIONS, "options", self._where)

    def _product(self, name: str, values: Values) -> Product:
        given = dict(values)
        routing, quantity = given.pop("routing", name), given.pop("quantity", 1)
        if routing != name:
            given.setdefault("family", routing)
        chains = {
            place: self._chain(chain, quantity) for place, chain in self._draft.routings[routing].items()
        }
        self._faults.raise_any()
        lines = {place: chain for place, chain in chains.items() if isinstance(place, str) and chain}
        with located(self._where):
            return Product(
                name, chains.get(End.DISASSEMBLY, ()), lines, chains.get(End.ASSEMBLY, ()), **given
            )

    def _chain(self, chain: list[list[Way]], quantity: float) -> Chain:
        operations = (
            [
                Option(copy, time, self._power(way), way.setup, way.mode)
                for way in ways
                if (time := self._time(way, quantity))
                for copy in self._draft.copies(way.machine)
            ]
            for ways in chain
        )
        return [options for options in operations if options]

    def _time(self, way: Way, quantity: float) -> float:
        try:
            return as_duration(way.time * quantity, self._time_step)
        except InputError as error:
            place = way.row.place("time") if way.row else f"{self._where}, machine {shown(way.machine)}"
            self._faults.add(f"{place}{f', for {quantity:g} pieces' if quantity != 1 else ''}: {error}")
            return 0

    def _power(self, way: Way) -> float:
        power: float = self._draft.machines[way.machine].get("power", 0)
        return power if way.power is None else way.power
