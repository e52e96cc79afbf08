"""The speed of the checker, and of `gap` and `compare` against stored fronts, each beside a baseline."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import remanopt
from remanopt.schedules.search.earliest import earliest_plan
from remanopt.validation.checker.line_shop import check_schedule


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The least of a few timings."""
    timings = []
    for _ in range(repeats):
        begun = time.perf_counter()
        work()
        timings.append(time.perf_counter() - begun)
    return min(timings)


def time_checker(products: int, count: int) -> None:
    shop, rng, rules = remanopt.generate(products, 9), np.random.default_rng(1), remanopt.Rules()
    starts = [earliest_plan(shop.grid, rng.permutation(products), True).start for _ in range(count)]
    checking = seconds(lambda: [check_schedule(shop, start, rules) for start in starts])
    sorting = seconds(lambda: [np.argsort(start, kind="stable") for start in starts])
    print(
        f"check {count} schedules of {products}x9: {checking:.2f} s, {checking / sorting:.1f} x sorting them"
    )


def time_gap(name: str) -> None:
    def python(*arguments: str) -> float:
        return seconds(lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True))

    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "front.txt")
        np.savetxt(file, remanopt.stored_front(remanopt.read(name)).front.objectives + 1)
        whole, bare = python("-m", "remanopt", "gap", name, str(file)), python("-c", "import numpy")
    print(f"remanopt gap {name}: {whole:.2f} s, {whole / bare:.1f} x starting Python with NumPy")


def time_compare(names: list[str], algorithms: int = 3, runs: int = 30) -> None:
    rng = np.random.default_rng(1)
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            front = remanopt.stored_front(remanopt.read(name)).front.objectives[:30]
            for algorithm, run in np.ndindex(algorithms, runs):
                file = Path(folder, name, f"algorithm {'abcdef'[algorithm]}", f"run{run}.txt")
                file.parent.mkdir(parents=True, exist_ok=True)
                np.savetxt(file, np.ceil(front * (1.02 + rng.random(front.shape) / 20)))
        files = list(Path(folder).rglob("*.txt"))
        whole = seconds(lambda: remanopt.compare(folder), repeats=2)
        loading = seconds(lambda: list(map(np.loadtxt, files)))
    print(f"compare {len(files)} runs: {whole:.1f} s, {whole / loading:.0f} x loading them")


if __name__ == "__main__":
    time_checker(80, 300)
    time_checker(800, 33)
    time_gap("paper-8x3-1")
    time_gap("paper-80x9-1")
    time_compare([f"paper-{size}-1" for size in ("20x3", "40x5", "60x7", "80x9")])
