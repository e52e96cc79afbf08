"""The Pyomo models, and their solvers."""

from remanopt.schedules.features import Feature

SUPPORTS = Feature.FREE_SEQUENCING
GENERAL_SUPPORTS = Feature.NONE
