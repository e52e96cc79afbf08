"""The least makespan of a flexible job shop: tabu search on the critical path, and a pool of its results."""

from remanopt.schedules.features import LINE_FEATURES, SHOP_FEATURES, Feature

SUPPORTS = (LINE_FEATURES | SHOP_FEATURES | Feature.COST) & ~Feature.TARDINESS
"""It also needs free sequencing."""
