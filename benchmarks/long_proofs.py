"""What a proof loses by being stopped and continued, and what it gains from a second core or worker.

    python benchmarks/long_proofs.py [INSTANCE ...] [--time-limit SECONDS] [--method M] [--only PART ...]

How far a run of `reference` gets is counted in nodes of branch and bound: those of the proofs that it has
finished or can continue. Nodes can be wasted, so the certified hypervolume stands beside them, and where both
sides prove the front, their times are compared instead. Each side takes the time limit, or less with a proof.
"""

import argparse
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from distributed import LocalCluster

import remanopt
from remanopt.audit.reference_folder import Standing

PARTS = ("runs", "cores", "workers")
RUNS = 10


class Reached(NamedTuple):
    standing: Standing
    certified: float

    def __str__(self) -> str:
        state = "proved" if self.standing.complete else f"{self.certified:.1%} certified"
        return f"{self.standing.nodes:,} nodes in {self.standing.seconds:.1f} s, {state}"


@contextmanager
def loopback_cluster(workers: int) -> Iterator[str]:
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=workers, **options) as cluster:  # type: ignore[no-untyped-call]
        address = cluster.scheduler_address
        warm_up = [remanopt.generate(8, 3, seed) for seed in range(2 * workers)]
        with tempfile.TemporaryDirectory() as out:
            remanopt.reference(warm_up, out, method="bnb", cluster=address)  # loads the kernels there
        yield address


def reached(
    instance: str, method: str, seconds: float, *, runs: int = 1, jobs: int = 1, cluster: str | None = None
) -> Reached:
    with tempfile.TemporaryDirectory() as out:
        for _ in range(runs):
            (standing,) = remanopt.reference(
                instance, out, method=method, time_limit=seconds / runs, jobs=jobs, cluster=cluster
            )
            if standing.error:
                raise SystemExit(standing.error)
            if standing.complete:
                break
        return Reached(standing, remanopt.read_result(Path(out, standing.name)).certified_hypervolume or 0)


def compared(what: str, reached: Reached, baseline: Reached, target: str) -> str:
    own, base = reached.standing, baseline.standing
    if own.complete and base.complete:
        ratio, measure = base.seconds / own.seconds, "time to the proof"
    elif own.complete or base.complete:
        ratio, measure = (own.nodes / own.seconds) / (base.nodes / base.seconds), "nodes a second"
    else:
        ratio, measure = own.nodes / base.nodes, "nodes"
    return f"| {own.name} | {what} | {reached} | {baseline} | {ratio:.2f}×, by {measure} | {target} |"


def rows(instance: str, method: str, seconds: float, parts: list[str]) -> Iterator[str]:
    alone = reached(instance, method, seconds)
    if "runs" in parts:
        short = reached(instance, method, seconds, runs=RUNS)
        yield compared(f"{RUNS} short runs against one long", short, alone, "0.80× or more")
    if "cores" in parts:
        yield compared("Two cores against one", reached(instance, method, seconds, jobs=2), alone, "1.9×")
    if "workers" in parts:
        with loopback_cluster(2) as address:
            spread = reached(instance, method, seconds, cluster=address)
        yield compared("Two one-core workers against one core", spread, alone, "1.7×")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("instances", nargs="*", default=["paper-20x5-1"])
    parser.add_argument("--time-limit", type=float, default=60, help="of the long run (default 60)")
    parser.add_argument("--method", choices=("auto", "bnb"), default="auto")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    arguments = parser.parse_args()
    remanopt.solve(remanopt.generate(20, 3), iterations=2)  # compiles every kernel
    print("| Shop | Comparison | Reached | Baseline | Speed | Target |\n" + "|---" * 6 + "|")
    for instance in arguments.instances:
        for row in rows(instance, arguments.method, arguments.time_limit, arguments.only):
            print(row, flush=True)
