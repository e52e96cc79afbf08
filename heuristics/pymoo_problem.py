"""A shop as a pymoo `Problem`."""

from __future__ import annotations

from importlib.util import find_spec
from typing import TYPE_CHECKING, Unpack

from remanopt.common.errors import InputError
from remanopt.heuristics.scoring import Scorer, scoring_search
from remanopt.instances.general import AnyShop
from remanopt.schedules.rules import Convention

if TYPE_CHECKING:
    from remanopt.heuristics.nsga2_parts import ShopProblem


def pymoo_problem(
    shop: AnyShop,
    *,
    decoder: str = "curve",
    switching: bool = True,
    seed: int = 1,
    jobs: int = 1,
    **convention: Unpack[Convention],
) -> ShopProblem:
    """The shop as a problem over permutations of `range(problem.n_var)`, for any of pymoo's algorithms.

    Afterwards, `problem.front` is the front of all that was evaluated, and `problem.orders(X)` turns
    solutions into orders.

    Args:
        shop: A line shop, or a general shop that is no more than one.
        decoder: "curve", or "paper" for the published annealing, which gives one point an order.
        switching: Whether a machine may be switched off in a gap.
        seed: For the "paper" decoder.
        jobs: Threads that time a population's orders.
        **convention: How energy is counted: `on_from`, `on_until`, `first_cycle` and `base_power`.
    """
    require_pymoo()
    from remanopt.heuristics.nsga2_parts import ShopProblem

    return ShopProblem(Scorer(scoring_search(shop, switching, seed, jobs, convention), decoder))


def require_pymoo() -> None:
    if find_spec("pymoo") is None:
        raise InputError("this needs pymoo, which is not installed: run pip install 'pymoo>=0.6.2'")
