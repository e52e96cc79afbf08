"""`cpsat` on a general shop."""

from remanopt.models import reach
from remanopt.models.cpsat.general import size
from remanopt.models.cpsat.general.backend import CpSat
from remanopt.models.epsilon import sweep
from remanopt.schedules.search.context import GeneralSearch
from remanopt.schedules.search.general_grid import GeneralGrid


def refusal(grid: GeneralGrid) -> str | None:
    return size.refusal(grid, size.sweep_size(grid))


def run(search: GeneralSearch) -> None:
    if reach.is_constrained(search):
        size.require_named_model(search.grid)
    sweep(search, CpSat(search).answer, "CP-SAT")
