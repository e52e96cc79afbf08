"""Random numbers for kernels. The state is explicit, so that a task's draws depend on its seed alone."""

import numpy as np
from numpy.typing import NDArray

from remanopt.common.compiled import subroutine

RandomState = NDArray[np.uint64]


def random_state(*seeds: int) -> RandomState:
    """The state of one stream, named by any whole numbers."""
    sequence = np.random.SeedSequence([seed % 2**64 for seed in seeds])
    return np.array(sequence.generate_state(1, np.uint64), dtype=np.uint64)


@subroutine
def uniform(state: RandomState) -> float:
    """A number in [0, 1), by SplitMix64 (Steele, Lea and Flood, 2014)."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = state[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float((bits ^ (bits >> np.uint64(31))) >> np.uint64(11)) / 2.0**53


@subroutine
def below(state: RandomState, limit: int) -> int:
    """A whole number in [0, limit)."""
    return int(uniform(state) * limit)
