"""The line shop's Pyomo model, under the name that programs import it by."""

from remanopt.models.milp.line_model import *  # noqa: F403
