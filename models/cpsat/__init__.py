"""The CP-SAT interval models."""

from remanopt.schedules.features import Feature

SUPPORTS = Feature.FREE_SEQUENCING
GENERAL_SUPPORTS = Feature.NONE
