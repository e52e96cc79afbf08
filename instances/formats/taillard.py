"""Taillard's 120 flow shops, regenerated from their seeds.

The generator and the seeds are from E. Taillard (1993), Benchmarks for basic scheduling problems, European
Journal of Operational Research 64(2), 278-285. The best-known makespans are those listed by
TimefoldAI/timefold-solver-benchmarks (commit 2199c4e), which cites zenodo.org/records/17028980.
"""

import csv
from collections.abc import Iterator
from pathlib import Path

from remanopt.common.errors import InputError, shown
from remanopt.instances.formats.flow_shop import flow_shop
from remanopt.instances.shop import Shop

_MODULUS = 2**31 - 1
_MULTIPLIER = 16807
_TABLE = Path(__file__).parents[1] / "data" / "taillard.csv"
_INSTANCES = {row["name"]: row for row in csv.DictReader(_TABLE.read_text("ascii").splitlines())}

BEST_KNOWN = {name: int(row["best_known_makespan"]) for name, row in _INSTANCES.items()}


def taillard(name: str) -> Shop:
    """One of `ta001` to `ta120`. It has no energy data."""
    if name not in _INSTANCES:
        raise InputError(f"{shown(name)} is not one of Taillard's instances, ta001 to ta120")
    products, machines, seed = (int(_INSTANCES[name][key]) for key in ("products", "machines", "seed"))
    times = _times(seed)
    return flow_shop(name, [[next(times) for _ in range(products)] for _ in range(machines)])


def _times(seed: int) -> Iterator[int]:
    """Uniform times from 1 to 99, by Lehmer's generator."""
    while True:
        seed = seed * _MULTIPLIER % _MODULUS
        yield 1 + seed * 99 // _MODULUS
