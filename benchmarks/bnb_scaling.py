"""How `bnb` scales with the size of the shop, the unit of time and the number of cores.

    python benchmarks/bnb_scaling.py [INSTANCE ...] [--time-limit SECONDS] [--ratios]

Without instances it takes the stored ones that have no stored front. With `--ratios` it solves each again on
one core, and with every duration multiplied by 60.
"""

import argparse
from dataclasses import replace

from exact_fronts import REFERENCE

import remanopt
from remanopt import Machine, Result, Shop


def in_seconds(shop: Shop) -> Shop:
    def scaled(m: Machine) -> Machine:
        return replace(
            m, time=tuple(60 * t for t in m.time), on_time=60 * m.on_time, off_time=60 * m.off_time
        )

    lines = tuple(replace(line, stations=tuple(map(scaled, line.stations))) for line in shop.lines)
    return replace(shop, disassembly=scaled(shop.disassembly), lines=lines, assembly=scaled(shop.assembly))


def ratio(result: Result, baseline: Result) -> str:
    return (
        f"{result.seconds / baseline.seconds:.2f}×" if result.stopped == baseline.stopped == "proved" else "–"
    )


def row(instance: str, limit: float, with_ratios: bool) -> str:
    shop = remanopt.read(instance)
    result = remanopt.solve(shop, "bnb", time_limit=limit, jobs=2)
    proved = sum(point.proved for point in result.front)
    cells = [shop.name, f"{proved} of {len(result.front)}", f"{result.seconds:.2f} s"]
    if with_ratios:
        cells.append(ratio(remanopt.solve(shop, "bnb", time_limit=3 * limit, jobs=1), result))
        cells.append(ratio(remanopt.solve(in_seconds(shop), "bnb", time_limit=3 * limit, jobs=2), result))
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("instances", nargs="*", default=sorted(map(str, REFERENCE.glob("open/*.json"))))
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--ratios", action="store_true")
    arguments = parser.parse_args()
    remanopt.solve(remanopt.generate(20, 3), iterations=2)  # compiles every kernel
    header = ["Shop", "Points proved", "Two cores", *(["One core", "Durations × 60"] * arguments.ratios)]
    print(f"| {' | '.join(header)} |\n" + "|---" * len(header) + "|")
    for instance in arguments.instances:
        print(row(instance, arguments.time_limit, arguments.ratios), flush=True)
