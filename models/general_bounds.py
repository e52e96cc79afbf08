"""Lower bounds for general shops, which hold at any size and need no search."""

from remanopt.schedules.features import Feature
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.general_grid import GeneralGrid

SUPPORTS = Feature.NONE


def lower_bound(grid: GeneralGrid) -> Curve:
    return Curve.stairs([(0, 0)])
