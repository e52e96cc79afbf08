"""The Pyomo models, and their solvers."""

from remanopt.schedules.features import LINE_FEATURES, SHOP_FEATURES, Feature

SUPPORTS = Feature.FREE_SEQUENCING
GENERAL_SUPPORTS = LINE_FEATURES | SHOP_FEATURES | Feature.KEPT | Feature.CONSTRAINTS
