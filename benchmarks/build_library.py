"""Generate or improve the built-in reference fronts in validation/data.

Each entry starts from what is stored and is merged with it, so a run never makes one worse. Complete
entries are skipped, and a run that was stopped resumes from its work folder.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np

from remanopt.audit.reference_runs import Standing, reference
from remanopt.instances.reading import read
from remanopt.schedules.result import Result
from remanopt.schedules.result_file import read_result
from remanopt.schedules.rules import Rules
from remanopt.schedules.schedule import Front, Schedule
from remanopt.schedules.search.plan import Plan
from remanopt.validation import library
from remanopt.validation.checker.ticks import Ints
from remanopt.validation.merging import merge

SMALL_SIZES = ["4x2", "5x2", "5x3", "6x3", "7x3", "8x3"]
RULES = {
    "default": Rules(),
    "no-switching": Rules(switching=False),
    "common": Rules(switching=False, on_from="zero", on_until="makespan", first_cycle=False),
}


def order_of(point: Schedule) -> Ints:
    grid = point.shop.grid
    steps = np.rint(np.nan_to_num(point.start) * grid.time_scale).astype(np.int64)
    order = Plan.of(grid, steps, point.rules.switching).order
    assert order is not None, "the library holds permutation schedules only"
    return order


def store(result: Result, folder: Path) -> None:
    """Write the entry of a result that already includes the stored one."""
    rebuilt = replace(result, front=Front(library.rebuilt(point, order_of(point)) for point in result.front))
    entry = merge(rebuilt, rebuilt)  # a schedule that came back cheaper may dominate others
    library.write_entry(entry, [order_of(point) for point in entry.front], folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", default=SMALL_SIZES, help="such as 10x3, or a built-in name")
    parser.add_argument("--seeds", type=int, default=10, help="use the seeds 1 to this (default 10)")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds an entry (default 60)")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--rules", choices=RULES, default="default", help="common: idle power × all gaps")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--cluster", metavar="ADDRESS")
    parser.add_argument("--work", type=Path, default=Path("build/library"), help="folder for full results")
    arguments = parser.parse_args()
    names = [
        name
        for size in arguments.sizes
        for name in (
            [f"paper-{size}-{s + 1}" for s in range(arguments.seeds)] if size[0].isdigit() else [size]
        )
    ]
    rules = RULES[arguments.rules]
    done = {entry.name for entry in library.stored_fronts() if entry.complete and entry.rules == rules}

    def keep(standing: Standing) -> None:
        if standing.folder:
            store(read_result(standing.folder), library.FOLDER)
        state = standing.error or ("complete" if standing.complete else "best known")
        print(
            f"{standing.name}: {standing.points} points, {state}, {standing.seconds:.1f} s in all", flush=True
        )

    standings = reference(
        [replace(read(name), name=name) for name in names if name not in done],
        arguments.work,
        method=arguments.method,
        time_limit=arguments.time_limit,
        from_library=True,
        jobs=arguments.jobs,
        cluster=arguments.cluster,
        progress=keep,
        **vars(rules),
    )
    entries = library.stored_fronts()
    megabytes = sum(path.stat().st_size for path in library.FOLDER.glob("*.npz")) / 1e6
    print(f"{len(entries)} fronts, {sum(entry.complete for entry in entries)} complete, {megabytes:.2f} MB")
    raise SystemExit(any(standing.error for standing in standings))


if __name__ == "__main__":
    main()
