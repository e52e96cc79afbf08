"""The temperature of an annealing flight, and the size of its steps."""

import math
from typing import NamedTuple

from remanopt.common.compiled import subroutine
from remanopt.common.randomness import RandomState, uniform


class Cooling(NamedTuple):
    """It falls evenly from `hot` to `cold` over `work`, which counts the operations that are looked at."""

    hot: float
    cold: float
    work: int


@subroutine
def tolerance(cooling: Cooling, work: int, state: RandomState) -> float:
    """By how much the next trial may be worse, and still be accepted."""
    temperature = cooling.hot + (cooling.cold - cooling.hot) * min(1.0, work / cooling.work)
    return -temperature * math.log(1 - uniform(state))


@subroutine
def any_size(most: int, state: RandomState) -> int:
    """A number from 1 to about `most`, each order of magnitude as likely as any other."""
    return int(math.exp(uniform(state) * math.log(most + 3)))
