"""How large a study is."""

from dataclasses import dataclass
from typing import NamedTuple


class Size(NamedTuple):
    products: int
    lines: int

    def __str__(self) -> str:
        return f"{self.products}×{self.lines}"


SMALL_SIZES = (Size(20, 3), Size(20, 5), Size(40, 3), Size(40, 5))
LARGE_SIZES = (Size(60, 7), Size(60, 9), Size(80, 7), Size(80, 9))
PAPER_SIZES = SMALL_SIZES + LARGE_SIZES
FIGURE_SIZES = (Size(20, 3), Size(60, 7))
EXACT_SIZES = (Size(6, 3), Size(8, 3), Size(10, 3), Size(12, 3), Size(15, 3))  # as far as they are proved


@dataclass(frozen=True)
class Design:
    """Instances a size (where a study takes more than one), runs an instance, and iterations a run."""

    instances: int
    runs: int
    iterations: int

    def __str__(self) -> str:
        return f"--instances {self.instances} --runs {self.runs} --iterations {self.iterations}"


FULL = Design(instances=10, runs=10, iterations=50)
QUICK = Design(instances=1, runs=3, iterations=10)
