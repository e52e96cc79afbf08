"""The table of methods. Each entry refuses what it cannot do, and otherwise gives the steps of a run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from remanopt.common.errors import InputError
from remanopt.instances.grid import Grid
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.context import Search

Step = Callable[[Search], object]


@dataclass(frozen=True)
class Method:
    """`steps(grid, rules, **options)` imports the method, since some take a second to load."""

    steps: Callable[..., list[Step]]
    options: tuple[str, ...] = ()
    packages: tuple[str, ...] = ()
    proves_alone: bool = False  # the closed-form bound shares code with bnb, so it is added only afterwards


def _auto(grid: Grid, rules: Rules, **options: Any) -> list[Step]:
    from remanopt import hybrid

    return [partial(hybrid.run, **options)]


def _milp(grid: Grid, rules: Rules, **options: Any) -> list[Step]:
    _refuse_large_model(grid, rules, "milp")
    if "solver" in options:
        from remanopt.models.milp.method import check_solver

        check_solver(options["solver"])

    def run(search: Search) -> None:
        from remanopt.models.milp import (
            method as milp,  # Pyomo is slow to load, so a short time limit must not wait for it
        )

        milp.run(search, **options)

    return _exact(run)


def _cpsat(grid: Grid, rules: Rules) -> list[Step]:
    _refuse_large_model(grid, rules, "cpsat")
    from remanopt.models.cpsat import method as cpsat

    return _exact(cpsat.run)


def _refuse_large_model(grid: Grid, rules: Rules, method: str) -> None:
    from remanopt.models.frame import refusal

    if reason := refusal(grid, rules, method):
        raise InputError(reason)


def _bnb(grid: Grid, rules: Rules) -> list[Step]:
    if rules.sequencing == "free":
        raise InputError("bnb covers permutation sequencing only. For free sequencing use the method cpsat")
    from remanopt.models.bnb import method as bnb

    return _exact(bnb.run)


def _exact(run: Step) -> list[Step]:
    from remanopt import hybrid

    return [hybrid.first_front, run]


def _imoabc(grid: Grid, rules: Rules, **options: Any) -> list[Step]:
    from remanopt.heuristics.imoabc import method as imoabc

    return [partial(imoabc.run, **options)]


def _paper(grid: Grid, rules: Rules, **options: Any) -> list[Step]:
    from remanopt.heuristics.paper import method as paper

    return [partial(paper.run, **options)]


def _nsga2(grid: Grid, rules: Rules, **options: Any) -> list[Step]:
    from remanopt.heuristics import nsga2, pymoo_problem

    pymoo_problem.require_pymoo()
    return [partial(nsga2.run, **options)]


METHODS = {
    "auto": Method(_auto, ("colony",), ("ortools",)),
    "milp": Method(_milp, ("solver",), ("pyomo", "highspy"), proves_alone=True),
    "cpsat": Method(_cpsat, packages=("ortools",), proves_alone=True),
    "bnb": Method(_bnb),
    "imoabc": Method(_imoabc, ("colony",)),
    "imoabc-paper": Method(_paper, ("strategy",)),
    "nsga2": Method(_nsga2, ("decoder", "strategy"), ("pymoo",)),
}


def find(name: str, options: Mapping[str, object]) -> Method:
    """The method of that name, if it takes these options."""
    if name not in METHODS:
        raise InputError(f"there is no method {name!r}. Choose from {', '.join(METHODS)}")
    for option in options:
        if option not in METHODS[name].options:
            takers = " and ".join(other for other, method in METHODS.items() if option in method.options)
            raise InputError(f"{option} applies to {takers}, not to {name}")
    return METHODS[name]
