"""The general MILP for researchers: its variables by the names of products and machines."""

from dataclasses import replace

from remanopt.common.errors import InputError, warn
from remanopt.instances.general import AnyShop
from remanopt.models import milp
from remanopt.schedules.features import in_words
from remanopt.schedules.objectives import GivenObjectives
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Convention, Sequencing


def modelled_problem(
    shop: AnyShop,
    sequencing: Sequencing | None,
    switching: bool,
    objectives: GivenObjectives,
    convention: Convention,
) -> Problem:
    """The problem that these arguments describe, if the MILP can model it."""
    problem = Problem.of(shop, sequencing, switching, objectives, **convention)
    if objectives is None and problem.objectives.second == "cost":
        warn(f"{shop.name}: the MILP counts energy, so the prices are left out")
        problem = replace(problem, objectives=problem.objectives._replace(second="energy"))
    if missing := problem.features & ~milp.GENERAL_SUPPORTS:
        raise InputError(
            f"{shop.name}: the MILP does not handle {in_words(missing)}. Use cpsat, or cpsat_model"
        )
    return problem


def constraining(problem):
    return None
