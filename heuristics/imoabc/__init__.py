"""The production bee colony for line shops."""

from remanopt.schedules.features import CONVENTIONS

SUPPORTS = CONVENTIONS
