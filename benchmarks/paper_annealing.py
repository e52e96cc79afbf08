"""What the published decoder's annealing saves and costs at each length, beside a very long one.

python benchmarks/paper_annealing.py
"""

import time

import numpy as np

import remanopt
from remanopt.cli import console
from remanopt.heuristics.paper.decoder import SWEEPS, AnnealingDecoder
from remanopt.instances.grid import Grid
from remanopt.studies.design import FIGURE_SIZES

ORDERS = 50
LONG = 2000


def measure(grid: Grid, sweeps: int) -> tuple[float, float]:
    """The mean avoidable energy of random orders, and the CPU seconds for one."""
    orders = [np.random.default_rng(seed).permutation(grid.product_count) for seed in range(ORDERS)]
    decoder = AnnealingDecoder(grid, switching=True, strategy="on-off", seed=1, sweeps=sweeps)
    decoder.decode(orders[0])
    began = time.process_time()
    energy = sum(decoder.decode(order).energy for order in orders)
    return energy / ORDERS, (time.process_time() - began) / ORDERS


def main() -> None:
    rows = []
    for size in FIGURE_SIZES:
        grid = remanopt.generate(*size).grid
        found = {sweeps: measure(grid, sweeps) for sweeps in (0, 4, SWEEPS, 100, LONG)}
        earliest, least = found[0][0], found[LONG][0]
        for sweeps, (energy, seconds) in found.items():
            share = (earliest - energy) / (earliest - least)
            rows.append([size, sweeps, f"{energy:.0f}", f"{share:.0%}", f"{1000 * seconds:.2f}"])
    console.table(["size", "sweeps", "avoidable energy", "of the longest's saving", "ms an order"], rows)


if __name__ == "__main__":
    main()
