"""`cpsat` on a general shop."""

from remanopt.models.cpsat.general.backend import CpSat
from remanopt.models.cpsat.general.size import refusal
from remanopt.models.epsilon import sweep
from remanopt.schedules.search.context import GeneralSearch

__all__ = ["refusal", "run"]


def run(search: GeneralSearch) -> None:
    sweep(search, CpSat(search).answer, "CP-SAT")
