"""The CP-SAT interval models."""

from remanopt.schedules.features import LINE_FEATURES, SHOP_FEATURES, Feature

SUPPORTS = Feature.FREE_SEQUENCING
GENERAL_SUPPORTS = (
    LINE_FEATURES
    | SHOP_FEATURES
    | Feature.BREAKS
    | Feature.COST
    | Feature.CONSTRAINTS
    | Feature.KEPT
    | Feature.PEAK_POWER
)
