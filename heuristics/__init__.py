"""IMOABC, its published form, and NSGA-II."""

from remanopt.schedules.features import Feature

BASELINE_SUPPORTS = Feature.FREE_SEQUENCING  # their schedules keep one order, which is valid there too
