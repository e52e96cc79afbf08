"""The production bee colony for general shops."""

from remanopt.schedules.features import Feature

SUPPORTS = Feature.FREE_SEQUENCING
