"""Prove the library's complete fronts once more, by cpsat, and record those that it confirms.

cpsat shares no bound and no search with branch and bound. It is given the stored schedules, which the checker
has passed, and none of the stored claims. The smallest shops go first, and confirmed ones are skipped.
"""

import argparse
import math
import time
from fnmatch import fnmatch

import remanopt
from remanopt.engine.progress import Progress
from remanopt.validation import confirmations, library

METHOD = "cpsat"


def confirm(entry: library.Entry, cpu_seconds: float) -> bool:
    """Whether cpsat proves the same front in time. CPU time counts, so a busy machine confirms as many."""
    shop, until = remanopt.read(entry.name), time.process_time() + cpu_seconds
    stored, is_late = remanopt.stored_front(shop, **vars(entry.rules)), False

    def stop_in_time(progress: Progress) -> None:
        nonlocal is_late
        if is_late := time.process_time() > until and not progress.compiling:
            raise KeyboardInterrupt

    settings = {"time_limit": 1e7, "points": "all", "jobs": 1, "progress": stop_in_time}
    result = remanopt.solve(shop, METHOD, start_from=stored, **settings, **vars(entry.rules))
    if result.stopped == "interrupted" and not is_late:
        raise KeyboardInterrupt
    claimed, found = (set(map(tuple, each.front.objectives.tolist())) for each in (stored, result))
    if found - claimed or (result.complete and found != claimed):
        raise SystemExit(f"{entry.file.stem}: {METHOD} disagrees at {min(found ^ claimed)}")
    if result.complete:
        confirmations.record_confirmation(entry.file, METHOD, f"ortools {result.versions['ortools']}")
    return result.complete


def size(entry: library.Entry) -> tuple[int, int, int]:
    shop = remanopt.read(entry.name)
    return len(shop.products), len(shop.machines), entry.points


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("patterns", nargs="*", default=["*"], help="of file names, such as 'paper-8x3-*'")
    parser.add_argument("--cpu-seconds", type=float, default=60, help="for each front (default 60)")
    parser.add_argument("--most-products", type=int, default=math.inf)
    parser.add_argument("--again", action="store_true", help="also those that are confirmed")
    arguments = parser.parse_args()
    # Under free sequencing CP-SAT has a part in the first proof, so it would be no second method.
    proved = [e for e in library.stored_fronts() if e.complete and e.rules.sequencing == "permutation"]
    for entry in sorted(proved, key=size):
        is_asked = any(fnmatch(entry.file.stem, pattern) for pattern in arguments.patterns)
        if (
            is_asked
            and size(entry)[0] <= arguments.most_products
            and (arguments.again or not entry.confirmed_by)
        ):
            began = time.process_time()
            verdict = "confirmed" if confirm(entry, arguments.cpu_seconds) else "not finished"
            print(f"{entry.file.stem}: {verdict} in {time.process_time() - began:.1f} s of CPU", flush=True)
    print(f"{sum(bool(entry.confirmed_by) for entry in proved)} of {len(proved)} proofs are confirmed")


if __name__ == "__main__":
    main()
