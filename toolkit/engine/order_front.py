"""The exact timing of one given order."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, pairwise
from typing import TYPE_CHECKING

from remanopt.common.errors import InputError, listed, shown
from remanopt.common.numbers import number
from remanopt.instances.general import ASSEMBLY, DISASSEMBLY, GeneralShop
from remanopt.instances.grid import Ints
from remanopt.methods import Step
from remanopt.schedules.features import in_words
from remanopt.schedules.problem import Problem
from remanopt.schedules.search import general_earliest
from remanopt.schedules.search.archive import Archive, Source
from remanopt.schedules.search.context import GeneralSearch, Search
from remanopt.schedules.search.general_plan import GeneralPlan

if TYPE_CHECKING:
    from remanopt.models.cpsat.named import CpSatModel


def step_for(problem: Problem, order: Ints) -> Step:
    """The step that fills a run's archive with the order's front, and raises no bound."""
    if problem.line is not None:
        return _time_on_line
    if missing := problem.features & ~general_earliest.SUPPORTS:
        raise InputError(
            f"{problem.shop.name}: timing an order does not handle {in_words(missing)}. Use solve"
        )
    _check_sequences_follow(problem.general_shop)
    grid = problem.general_grid
    earliest = general_earliest.earliest_general_plan(grid, order)
    if grid.horizon is not None and earliest.makespan > grid.horizon:
        end, horizon = (number(time / grid.time_scale) for time in (earliest.makespan, grid.horizon))
        raise InputError(f"order: in this order the work ends at {end}, after the horizon of {horizon}")
    return partial(_time_by_cpsat, earliest)


def _time_on_line(search: Search) -> None:
    from remanopt.schedules.timing.decoder import Decoder

    decoder, (order,) = Decoder(search.grid, search.rules.switching), search.orders
    for timing in decoder.rounds(order, search.budget):
        search.archive.offer(timing)
    if not timing.is_exact and not search.budget.expired:
        raise RuntimeError("the exact timing gave up")


def _check_sequences_follow(shop: GeneralShop) -> None:
    advice = "so one order does not decide the sequences. Use solve"
    for product in shop.products:
        owner = f"{shop.name}: product {shown(product.name)}"
        by_line: dict[str, set[str]] = {}
        for line, step, options in product.operations:
            if len(machines := dict.fromkeys(option.machine for option in options)) > 1:
                raise InputError(f"{owner}, {line} step {step} may use {listed(list(machines))}, {advice}")
            if line not in (DISASSEMBLY, ASSEMBLY):
                by_line.setdefault(line, set()).update(machines)
        for line, other in combinations(by_line, 2):
            if both := by_line[line] & by_line[other]:
                raise InputError(f"{owner} uses {shown(min(both))} on lines {line} and {other}, {advice}")


def _time_by_cpsat(earliest: GeneralPlan, search: GeneralSearch) -> None:
    """A sweep under the order as a constraint. Its bound holds only for the order, so it stays here."""
    from remanopt.models.cpsat.general.backend import CpSat
    from remanopt.models.cpsat.general_method import refusal
    from remanopt.models.epsilon import sweep

    assert search.problem is not None
    archive = _Forwarding(search.archive)
    archive.raise_bound(search.archive.bound)
    archive.offer(earliest)
    if reason := refusal(search.grid):
        raise RuntimeError(reason)
    names = [search.problem.general_shop.products[product].name for product in search.orders[0]]
    own = replace(
        search, archive=archive, problem=replace(search.problem, constraints=partial(_follow, names))
    )
    backend = CpSat(own)
    backend.last_end = search.grid.latest  # an order, unlike any constraint, needs no room beyond it
    sweep(own, backend.answer, "CP-SAT")
    if not own.is_over:
        raise RuntimeError("the exact timing gave up")


def _follow(order: Sequence[str], model: "CpSatModel") -> None:
    for machine in model.shop.machines:
        queue = [each for product in order for each in model.operations(product, machine=machine.name)]
        for earlier, later in pairwise(queue):
            model.add(earlier.end <= later.start)


class _Forwarding(Archive[GeneralPlan]):
    """It passes its schedules on, but not its bound."""

    def __init__(self, receiver: Archive[GeneralPlan]) -> None:
        super().__init__()
        self._receiver = receiver

    def offer(self, source: Source[GeneralPlan]) -> bool:
        self._receiver.offer(source)
        return source.curve.under(self._receiver.curve) is None and super().offer(source)
