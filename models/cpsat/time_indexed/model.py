"""The machines' networks as flows, and what ties them together."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import combinations, pairwise

import numpy as np
from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from remanopt.common.budget import Budget
from remanopt.instances.grid import Ints
from remanopt.models.cpsat.general.scope import Scope
from remanopt.models.cpsat.general.terms import Linear
from remanopt.models.cpsat.time_indexed.lots import Lots
from remanopt.models.cpsat.time_indexed.network import AT_MAKESPAN, SINK, SOURCE, Arc, Network, Node, Work
from remanopt.models.question import OutOfTimeError

Flow = list[tuple[Arc, IntVar]]
Ways = list[tuple[Work, IntVar]]


class FlowModel:
    """Every schedule in the scope. `flows` is by machine, and `ways` by operation: the first of each lot."""

    def __init__(self, scope: Scope, lots: Lots, budget: Budget) -> None:
        self.scope, self.grid, self.lots, self.model = scope, scope.grid, lots, CpModel()
        self.flows: dict[int, Flow] = {}
        self.ways: dict[int, Ways] = {operation: [] for operation in lots.operations}
        for machine in lots.machines:
            if budget.expired:
                raise OutOfTimeError
            self._add_flow(machine)
        self._do_all_work()
        self._follow_routes()
        if lots.has_one_order:
            self._one_order()
        paid = [(arc.cost, amount) for flow in self.flows.values() for arc, amount in flow if arc.cost]
        self.cost = _total(paid) + self._until_makespan()

    def _add_flow(self, machine: int) -> None:
        count, flow = len(self.lots.machines[machine]), self.flows.setdefault(machine, [])
        balance: dict[Node, list[tuple[int, IntVar]]] = defaultdict(list)
        operation = self.grid.operation.tolist()
        for arc in Network(self.scope, machine, self.lots.options_on(machine)).arcs():
            amount = self.model.new_int_var(0, count, "")
            flow.append((arc, amount))
            balance[arc.tail].append((1, amount))
            balance[arc.head].append((-1, amount))
            if arc.work:
                self.ways[operation[arc.work.option]].append((arc.work, amount))
        for node, terms in balance.items():
            self.model.add(_total(terms) == {SOURCE: count, SINK: -count}.get(node, 0))

    def _do_all_work(self) -> None:
        for operation, lot in self.lots.operations.items():
            self.model.add(self._sum(operation, lambda work: 1) == len(lot))

    def _sum(self, operation: int, value: Callable[[Work], int]) -> LinearExpr:
        return _total((value(work), amount) for work, amount in self.ways[operation])

    def _follow_routes(self) -> None:
        """A part waits from the end of one operation to the start of the next."""
        for before, after in self.grid.arcs.tolist():
            changes: dict[int, list[tuple[int, IntVar]]] = defaultdict(list)
            for work, amount in self.ways[before]:
                changes[work.end].append((1, amount))
            for work, amount in self.ways[after]:
                changes[work.start].append((-1, amount))
            waiting: list[tuple[int, IntVar]] = []
            for moment in sorted(changes):
                waits = self.model.new_bool_var("")
                self.model.add(_total(waiting + changes[moment]) == waits)
                waiting = [(1, waits)]

    def _one_order(self) -> None:
        """The products have ranks, which every machine follows."""
        grid, model = self.grid, self.model
        rank = [model.new_int_var(0, grid.product_count - 1, "") for _ in range(grid.product_count)]
        before = {pair: model.new_bool_var("") for pair in combinations(range(grid.product_count), 2)}
        for (p, q), literal in before.items():
            model.add(rank[p] < rank[q]).only_enforce_if(literal)
            model.add(rank[q] < rank[p]).only_enforce_if(~literal)
        visits = defaultdict(list)
        for operation, ways in self.ways.items():
            start = model.new_int_var(0, self.scope.end, "")
            model.add(start == self._sum(operation, lambda work: work.start))
            for machine in {grid.machine[work.option] for work, _ in ways}:
                uses = model.new_bool_var("")
                model.add(
                    uses == sum(amount for work, amount in ways if grid.machine[work.option] == machine)
                )
                visits[machine].append((int(grid.product[operation]), start, uses))
        for own in visits.values():
            for (p, start, uses), (q, other_start, other_uses) in combinations(own, 2):
                if p != q:
                    model.add(start < other_start).only_enforce_if(before[p, q], uses, other_uses)
                    model.add(other_start < start).only_enforce_if(~before[p, q], uses, other_uses)

    def _until_makespan(self) -> Linear:
        """Machines that stay on go off at the makespan. Returns the cost of the base power until then."""
        grid, model, moments = self.grid, self.model, range(self.scope.end + 2)
        if not grid.base_power and grid.rules.on_until != "makespan":
            return 0
        reached = [model.new_int_var(t == 0, t <= self.scope.end, "") for t in moments]
        is_last = [now - then for now, then in pairwise(reached)]
        ending: dict[int, list[IntVar]] = defaultdict(list)
        for operation, ways in self.ways.items():
            own = defaultdict(list)
            for work, amount in ways:
                own[work.end].append(amount)
            for t, amounts in own.items():
                model.add(LinearExpr.sum(amounts) <= len(self.lots.operations[operation]) * reached[t])
                ending[t] += amounts
        for t, last in enumerate(is_last):
            model.add(last >= 0)
            model.add(last <= LinearExpr.sum(ending[t]))
        for machine, flow in self.flows.items():
            for arc, amount in flow:
                if arc.tail[0] == AT_MAKESPAN:
                    model.add(amount <= len(self.lots.machines[machine]) * is_last[arc.tail[2]])
        prices = np.diff(grid.price_until(moments)).tolist()
        return grid.base_power * _total(zip(prices, reached[1:], strict=True))

    def tardiness(self) -> LinearExpr:
        """It is never too low."""
        grid, late = self.grid, {}
        for operation, ways in self.ways.items():
            product = int(grid.product[operation])
            if grid.weight[product] and not self.scope.relaxed.tail[operation]:
                most, due = len(self.lots.operations[operation]) * self.scope.end, int(grid.due[product])
                if product not in late:
                    late[product] = self.model.new_int_var(0, most + max(0, -due) * grid.product_count, "")
                self.model.add(late[product] >= _total((max(0, work.end - due), n) for work, n in ways))
        return _total((int(grid.weight[product]), time) for product, time in late.items())

    def schedule_in(self, solver: CpSolver) -> tuple[Ints, Ints]:
        """The start and the option of each operation. Each machine of a group takes one path of its flow."""
        start, option = np.zeros((2, self.grid.operation_count), dtype=np.int64)
        left = {first: list(lot) for first, lot in self.lots.operations.items()}
        for first, flow in self.flows.items():
            leaving: dict[Node, list[Arc]] = defaultdict(list)
            for arc, amount in flow:
                leaving[arc.tail] += [arc] * solver.value(amount)
            for machine in self.lots.machines[first]:
                node = SOURCE
                while node != SINK:
                    _, node, _, work = leaving[node].pop()
                    if work:
                        operation = left[int(self.grid.operation[work.option])].pop()
                        start[operation] = work.start
                        option[operation] = self.lots.twin(work.option, operation, machine)
        return start, option


def _total(terms: Iterable[tuple[int, IntVar]]) -> LinearExpr:
    pairs = list(terms)
    return LinearExpr.weighted_sum([amount for _, amount in pairs], [factor for factor, _ in pairs])
