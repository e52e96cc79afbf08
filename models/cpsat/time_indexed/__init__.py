"""The time-indexed model, for costs on a short horizon.

Each machine is a path through a network of moments and states, whose arcs have fixed costs. So the linear
relaxation knows the prices exactly, where that of the interval model knows almost nothing.
"""

from remanopt.schedules.features import LINE_FEATURES, SHOP_FEATURES, Feature

SUPPORTS = LINE_FEATURES | SHOP_FEATURES | Feature.BREAKS | Feature.COST | Feature.KEPT
