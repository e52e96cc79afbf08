"""The table of methods, and the one place that matches a problem's features with what a method declares."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from remanopt import heuristics
from remanopt.common.errors import InputError, listed
from remanopt.heuristics import general as general_colony
from remanopt.heuristics import imoabc as line_colony
from remanopt.instances.grid import Grid
from remanopt.models import bnb, cpsat, milp
from remanopt.schedules.features import Feature, in_words
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.context import GeneralSearch, Search
from remanopt.schedules.search.general_grid import GeneralGrid
from remanopt.schedules.search.general_view import general_view

Step = Callable[[Search[Any, Any]], object]


@dataclass(frozen=True)
class Method:
    """How a method runs. Its steps import it, since some take a second to load.

    Args:
        steps: `steps(grid, rules, **options)` gives the steps of a run on a line shop's grid.
        options: The keywords of `solve` that it takes.
        packages: Whose versions a result records.
        proves_alone: The closed-form bound shares code with bnb, so it is added only afterwards.
        supports: The features that `steps` handle. By default none but the choice of sequencing.
        general_steps: `general_steps(grid, **options)` gives the steps on a general grid, for other problems.
        general_supports: The features that those handle.
    """

    steps: Callable[..., list[Step]]
    options: tuple[str, ...] = ()
    packages: tuple[str, ...] = ()
    proves_alone: bool = False
    supports: Feature = Feature.FREE_SEQUENCING
    general_steps: Callable[..., list[Step]] | None = None
    general_supports: Feature = Feature.NONE

    def takes_line(self, problem: Problem) -> bool:
        return problem.line is not None and problem.features in self.supports

    def takes(self, problem: Problem) -> bool:
        return self.takes_line(problem) or bool(
            self.general_steps and problem.features in self.general_supports
        )


def _auto(grid: Grid, rules: Rules, **options: Any) -> list[Step]:
    from remanopt.hybrid import free_line, line

    return [partial(free_line.run if rules.sequencing == "free" else line.run, **options)]


def _general_auto(grid: GeneralGrid, **options: Any) -> list[Step]:
    from remanopt.hybrid import general

    return [partial(general.run, **options)]


def _milp(grid: Grid, rules: Rules, **options: Any) -> list[Step]:
    from remanopt.hybrid.line import first_front
    from remanopt.models.frame import refusal

    _refuse(refusal(grid, rules, "milp"))
    _check_solver(options)

    def run(search: Search) -> None:
        from remanopt.models.milp import method  # Pyomo is slow to load: a short limit must not wait for it

        method.run(search, **options)

    return [first_front, run]


def _general_milp(grid: GeneralGrid, **options: Any) -> list[Step]:
    from remanopt.hybrid.general import first_front
    from remanopt.models.milp import general_method

    _refuse(general_method.refusal(grid))
    _check_solver(options)
    return [first_front, partial(general_method.run, **options)]


def _check_solver(options: Mapping[str, Any]) -> None:
    if "solver" in options:
        from remanopt.models.milp.solvers import check_solver

        check_solver(options["solver"])


def _cpsat(grid: Grid, rules: Rules) -> list[Step]:
    from remanopt.hybrid.line import first_front
    from remanopt.models.frame import refusal

    _refuse(refusal(grid, rules, "cpsat"))
    from remanopt.models.cpsat import method

    return [first_front, method.run]


def _general_cpsat(grid: GeneralGrid) -> list[Step]:
    from remanopt.hybrid.general import first_front
    from remanopt.models.cpsat import general_method

    _refuse(general_method.refusal(grid))
    return [first_front, general_method.run]


def _refuse(reason: str | None) -> None:
    if reason:
        raise InputError(reason)


def _bnb(grid: Grid, rules: Rules) -> list[Step]:
    from remanopt.hybrid.line import first_front
    from remanopt.models.bnb import method

    return [first_front, method.run]


def _imoabc(grid: Grid, rules: Rules, **options: Any) -> list[Step]:
    from remanopt.heuristics.imoabc import method

    return [partial(method.run, **options)]


def _general_imoabc(grid: GeneralGrid, **options: Any) -> list[Step]:
    from remanopt.heuristics.general import method

    return [partial(method.run, **options)]


def _paper(grid: Grid, rules: Rules, **options: Any) -> list[Step]:
    from remanopt.heuristics.paper import method

    return [partial(method.run, **options)]


def _nsga2(grid: Grid, rules: Rules, **options: Any) -> list[Step]:
    from remanopt.heuristics import nsga2, pymoo_problem

    pymoo_problem.require_pymoo()
    return [partial(nsga2.run, **options)]


METHODS = {
    "auto": Method(
        _auto,
        options=("colony",),
        packages=("ortools",),
        supports=(line_colony.SUPPORTS & bnb.SUPPORTS) | Feature.FREE_SEQUENCING,
        general_steps=_general_auto,
        general_supports=cpsat.GENERAL_SUPPORTS & (general_colony.SUPPORTS | Feature.CONSTRAINTS),
    ),
    "milp": Method(
        _milp,
        options=("solver",),
        packages=("pyomo", "highspy"),
        proves_alone=True,
        supports=milp.SUPPORTS,
        general_steps=_general_milp,
        general_supports=milp.GENERAL_SUPPORTS,
    ),
    "cpsat": Method(
        _cpsat,
        packages=("ortools",),
        proves_alone=True,
        supports=cpsat.SUPPORTS,
        general_steps=_general_cpsat,
        general_supports=cpsat.GENERAL_SUPPORTS,
    ),
    "bnb": Method(_bnb, supports=bnb.SUPPORTS),
    "imoabc": Method(
        _imoabc,
        options=("colony",),
        supports=line_colony.SUPPORTS,
        general_steps=_general_imoabc,
        general_supports=general_colony.SUPPORTS,
    ),
    "imoabc-paper": Method(_paper, ("strategy",), supports=heuristics.BASELINE_SUPPORTS),
    "nsga2": Method(_nsga2, ("decoder", "strategy"), ("pymoo",), supports=heuristics.BASELINE_SUPPORTS),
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


def steps_for(name: str, problem: Problem, options: Mapping[str, object]) -> list[Step]:
    """The steps of the method's run, on the line grid if they can be. Or its refusal, with what to use."""
    method = find(name, options)
    if method.takes_line(problem):
        return method.steps(problem.line_grid, problem.rules, **options)
    if method.general_steps and method.takes(problem):
        return [
            partial(on_general_grid, step) for step in method.general_steps(problem.general_grid, **options)
        ]
    missing = problem.features & ~(method.general_supports if method.general_steps else method.supports)
    able = [other for other, each in METHODS.items() if each.takes(problem)]
    advice = f"Use a method that does: {listed(able)}" if able else "No method handles all of this together"
    raise InputError(f"{name} does not handle {in_words(missing)}. {advice}")


def on_general_grid(step: Callable[[GeneralSearch], object], search: Search[Any, Any]) -> None:
    step(general_view(search))
