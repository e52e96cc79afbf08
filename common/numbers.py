"""Numbers as they are written for people."""

import numpy as np


def number(value: float) -> str:
    """A time or an energy with all its digits, and no trailing zeros."""
    return np.format_float_positional(float(value), precision=6, trim="-")


def percent_at_least(fraction: float) -> str:
    """Rounded down, since it is a promise."""
    return f"{number(np.floor(round(fraction * 10_000, 6)) / 100)}%"


def percent_at_most(fraction: float) -> str:
    """Rounded up, since it is a promise."""
    return f"{number(np.ceil(round(fraction * 10_000, 6)) / 100)}%"
