"""Branch and bound over the orders of a line shop."""

from remanopt.schedules.features import CONVENTIONS

SUPPORTS = CONVENTIONS
