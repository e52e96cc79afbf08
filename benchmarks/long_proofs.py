"""What a proof loses by being stopped and continued, and what it gains from a second core or worker.

    python benchmarks/long_proofs.py [INSTANCE ...] [--time-limit SECONDS] [--method M] [--only PART ...]

How far a run of `reference` gets is counted in nodes of branch and bound: those of the proofs that it has
finished or can continue. So that equal nodes mean equal progress, a shop that is proved in every run also has
the nodes of its proofs compared. Each run on a shop that is not proved takes the whole time limit.
"""

import argparse
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from distributed import LocalCluster

import remanopt
from remanopt.audit.reference_folder import Standing

PARTS = ("runs", "cores", "workers")
RUNS = 10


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
) -> Standing:
    with tempfile.TemporaryDirectory() as out:
        for _ in range(runs):
            (standing,) = remanopt.reference(
                instance, out, method=method, time_limit=seconds / runs, jobs=jobs, cluster=cluster
            )
            if standing.error:
                raise SystemExit(standing.error)
            if standing.complete:
                break
    return standing


def compared(what: str, standing: Standing, baseline: Standing, target: str) -> str:
    """Nodes for each second of the runs; or the time to a proof, where both have one."""
    if standing.complete and baseline.complete:
        ratio, measure = baseline.seconds / standing.seconds, "time to the proof"
    else:
        ratio, measure = (standing.nodes / standing.seconds) / (baseline.nodes / baseline.seconds), "nodes"
    both = (f"{each.nodes:,} in {each.seconds:.1f} s" for each in (standing, baseline))
    return f"| {standing.name} | {what} | {' | '.join(both)} | {ratio:.2f}×, by {measure} | {target} |"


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
    print("| Shop | Comparison | Nodes | Nodes of the baseline | Speed | Target |\n" + "|---" * 6 + "|")
    for instance in arguments.instances:
        for row in rows(instance, arguments.method, arguments.time_limit, arguments.only):
            print(row, flush=True)
