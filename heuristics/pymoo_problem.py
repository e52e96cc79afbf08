"""A shop as a pymoo `Problem`."""

from __future__ import annotations

from importlib.util import find_spec
from typing import TYPE_CHECKING

from remanopt.common.errors import InputError
from remanopt.heuristics.scoring import Scorer, scoring_search
from remanopt.instances.shop import Shop

if TYPE_CHECKING:
    from remanopt.heuristics.nsga2_parts import ShopProblem


def pymoo_problem(
    shop: Shop, *, decoder: str = "curve", switching: bool = True, seed: int = 1, jobs: int = 1
) -> ShopProblem:
    """The shop as a problem over permutations of `range(problem.n_var)`, for any of pymoo's algorithms.

    Afterwards, `problem.front` is the front of all that was evaluated, and `problem.orders(X)` turns
    solutions into orders. The arguments are those of `score_orders`.
    """
    require_pymoo()
    from remanopt.heuristics.nsga2_parts import ShopProblem

    return ShopProblem(Scorer(scoring_search(shop, switching, seed, jobs), decoder))


def require_pymoo() -> None:
    if find_spec("pymoo") is None:
        raise InputError("this needs pymoo, which is not installed: run pip install 'pymoo>=0.6.2'")
