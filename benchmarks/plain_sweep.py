"""The textbook baseline: an ε-constraint sweep on a plain CP-SAT model, with one solve for each point.

The model has one interval for each operation and a circuit on each machine, whose arcs carry the cost of
the gaps. It uses nothing of the problem's structure.

    python benchmarks/plain_sweep.py INSTANCE [--time-limit SECONDS]
"""

import argparse
import time
from itertools import combinations, permutations
from typing import NamedTuple

from ortools.sat.python import cp_model

import remanopt
from remanopt.instances.grid import Grid
from remanopt.models.frame import precedences
from remanopt.schedules.rules import Rules

Starts = dict[tuple[int, int], cp_model.IntVar]


class PlainFront(NamedTuple):
    """The proved (makespan, total energy) pairs by rising makespan, and whether they are all there are."""

    points: list[tuple[float, float]]
    complete: bool


def plain_front(grid: Grid, rules: Rules, seconds: float, jobs: int = 1) -> PlainFront:
    """Minimise the energy, then the makespan; cap the makespan one step below that; repeat."""
    deadline = time.monotonic() + seconds
    model, makespan, energy = _model(grid, rules)
    model.minimize((grid.horizon + 1) * energy + makespan)
    points: list[tuple[float, float]] = []
    while True:
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = jobs
        solver.parameters.linearization_level = 2
        solver.parameters.catch_sigint_signal = False
        solver.parameters.max_time_in_seconds = max(0.0, deadline - time.monotonic())
        status = solver.solve(model)
        if status != cp_model.OPTIMAL:
            return PlainFront(points[::-1], status == cp_model.INFEASIBLE)
        points.append((grid.to_time(solver.value(makespan)), grid.to_energy(solver.value(energy))))
        model.add(makespan < solver.value(makespan))


def _model(grid: Grid, rules: Rules) -> tuple[cp_model.CpModel, cp_model.IntVar, cp_model.LinearExpr]:
    model, times = cp_model.CpModel(), grid.time.tolist()
    makespan = model.new_int_var(0, grid.horizon, "")
    start = {
        (m, p): model.new_int_var(0, grid.horizon, "")
        for m, row in enumerate(times)
        for p, length in enumerate(row)
        if length
    }
    for (m, p), begin in start.items():
        model.add(begin + times[m][p] <= makespan)
    for m, following, p in precedences(grid):
        model.add(start[following, p] >= start[m, p] + times[m][p])
    if rules.sequencing == "permutation":
        _common_order(model, grid, start)
    costs = [cost for m in range(grid.machine_count) for cost in _gap_costs(model, grid, rules, start, m)]
    return model, makespan, cp_model.LinearExpr.sum(costs)


def _common_order(model: cp_model.CpModel, grid: Grid, start: Starts) -> None:
    count = grid.product_count
    place = [model.new_int_var(0, count - 1, "") for _ in range(count)]
    for pair in combinations(range(count), 2):
        choice = model.new_bool_var("")
        for (p, q), chosen in ((pair, choice), (pair[::-1], ~choice)):
            model.add(place[p] < place[q]).only_enforce_if(chosen)
            for m, times in enumerate(grid.time.tolist()):
                if times[p] and times[q]:
                    model.add(start[m, q] >= start[m, p] + times[p]).only_enforce_if(chosen)


def _gap_costs(
    model: cp_model.CpModel, grid: Grid, rules: Rules, start: Starts, m: int
) -> list[cp_model.LinearExprT]:
    times = grid.time[m].tolist()
    products = [p for p, length in enumerate(times) if length]
    if len(products) < 2:
        return []
    model.add_no_overlap(model.new_fixed_size_interval_var(start[m, p], times[p], "") for p in products)
    idle = {p: model.new_int_var(0, grid.horizon, "") for p in products}
    off = {p: model.new_int_var(0, int(rules.switching), "") for p in products}
    depot = len(times)
    arcs = [(p, q, model.new_bool_var("")) for p, q in permutations([*products, depot], 2)]
    model.add_circuit(arcs)
    for p, q, follows in arcs:
        if depot not in (p, q):
            gap = start[m, q] - start[m, p] - times[p]
            model.add(gap == idle[p]).only_enforce_if(follows, ~off[p])
            model.add(gap >= int(grid.cycle_time[m])).only_enforce_if(follows, off[p])
    return [int(grid.idle_power[m]) * idle[p] + int(grid.cycle[m]) * off[p] for p in products]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("instance")
    parser.add_argument("--time-limit", type=float, default=60)
    arguments = parser.parse_args()
    began = time.monotonic()
    front = plain_front(remanopt.read(arguments.instance).grid, Rules(), arguments.time_limit)
    state = "the whole front" if front.complete else "not the whole front"
    print(f"{len(front.points)} points, {state}, in {time.monotonic() - began:.1f} s")


if __name__ == "__main__":
    main()
