"""Which bees fly in a cycle."""

from functools import partial

from remanopt.heuristics.general import makespan
from remanopt.heuristics.general.finds import Finds
from remanopt.heuristics.general.foraging import Forager
from remanopt.heuristics.general.goals import any_goal
from remanopt.heuristics.general.habits import Caste, manners_for
from remanopt.heuristics.general.hive import Bee, Elite, Hive
from remanopt.heuristics.general.makespan.orders import OrderWalks
from remanopt.heuristics.general.makespan.pool import Pool
from remanopt.heuristics.imoabc.hive import Rng, log_uniform
from remanopt.instances.grid import Ints
from remanopt.schedules.search.context import GeneralSearch
from remanopt.schedules.search.general_earliest import due_date_order

_FIRST_RUN, _LONGEST_RUN = 12, 0.5  # flights, and the share of the cycles so far that comes on top
_STALLED = 4  # after so many times the cycles that its last move took, the fast end gets one cycle in so many


class Swarm:
    """Onlookers refine the archive, employed bees take ever longer runs, and scouts seek the fast end."""

    def __init__(self, hive: Hive, search: GeneralSearch) -> None:
        self.hive, self.orders, self.cycle = hive, search.orders, 0
        self.employed, self.onlookers = map(Caste, manners_for(hive))
        can_scout = search.problem is not None and search.problem.features in makespan.SUPPORTS
        self.scouts = (OrderWalks if hive.one_order else Pool)(hive) if can_scout else None
        scouts_miss_options = hive.one_order and len(hive.grid.time) > hive.count
        self.needs_foragers = hive.has_trade_off or scouts_miss_options
        self.fastest, self.moved_in = 0, 0

    def first_bees(self) -> list[Bee]:
        """Plain schedules from the fastest to the thriftiest, for the given orders and that of the dates."""
        hive = self.hive
        power = float(hive.grid.power.mean()) or 1.0
        thrifts = (0.0, 1 / power, 10 / power, 1e4 / power)
        orders = (*self.orders, due_date_order(hive.grid))
        return [partial(_build, order, thrift) for order in orders for thrift in thrifts]

    def bees(self, elite: Elite, rng: Rng) -> list[Bee]:
        hive, colony, employed, onlookers = self.hive, self.hive.colony, self.employed, self.onlookers
        self.cycle += 1
        if self.scouts and not self.needs_foragers:
            return self.scouts.bees(max(1, colony.sources), elite, rng)
        for _ in range(employed.vacancies(colony.sources)):
            flights = round((_FIRST_RUN + _LONGEST_RUN * self.cycle) * log_uniform(rng, 0.25, 1))
            employed.members.append(Forager(any_goal(hive, elite, rng), employed.choose(rng), flights))
        for _ in range(onlookers.vacancies((colony.onlookers + self.cycle % 2) // 2)):  # half by turns
            onlookers.members.append(Forager(any_goal(hive, elite, rng), onlookers.choose(rng), 1))
        return [*self._scouting(elite, rng), *(each.fly for each in (*employed.members, *onlookers.members))]

    def _scouting(self, elite: Elite, rng: Rng) -> list[Bee]:
        curve = elite.curve
        if not curve.is_never and curve.first != self.fastest:
            self.fastest, self.moved_in = curve.first, self.cycle
        is_proved = not curve.is_never and curve.first <= elite.shared.bound.first
        is_stalled = self.cycle > _STALLED * (self.moved_in + 2)
        if not self.scouts or is_proved or (is_stalled and self.cycle % _STALLED):
            return []
        return self.scouts.bees(self.hive.colony.scouts, elite, rng)


def _build(order: Ints, thrift: float, hive: Hive, elite: Elite, rng: Rng) -> Finds:
    basket = hive.basket(elite)
    hive.fresh(rng, thrift, order, basket)
    return Finds.of(hive.grid, basket)
