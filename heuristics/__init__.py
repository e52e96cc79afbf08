"""IMOABC, its published form, and NSGA-II."""

from remanopt.schedules.features import LINE_FEATURES

BASELINE_SUPPORTS = LINE_FEATURES  # their schedules keep one order, which is valid under free sequencing too
