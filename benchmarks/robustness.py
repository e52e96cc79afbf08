"""Time limits, Ctrl-C, kills, refusals and start-up, measured on the real command.

    python benchmarks/robustness.py [limits] [interrupts] [kills] [refusals] [startup] [large]

Each figure stands beside its allowance. The exit status is 1 if any is missed. Needs a Unix.
"""

import argparse
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

METHODS = ("auto", "milp", "cpsat", "bnb", "imoabc", "imoabc-paper", "nsga2")
SHOPS = {"6x3": "paper-6x3-3", "20x3": "paper-20x3-1", "80x9": "paper-80x9-1"}
MEGABYTE = 2**20


class Ended(NamedTuple):
    status: int
    seconds: float
    megabytes: float
    left_processes: bool


class Figure(NamedTuple):
    name: str
    measured: float
    allowed: float
    is_sound: bool = True


def remanopt(*arguments: object, stop: tuple[float, int] | None = None, cache: Path | None = None) -> Ended:
    """Run the command. With `stop`, send a signal after some seconds, and count the time from then."""
    started = time.monotonic()
    process = subprocess.Popen(
        [sys.executable, "-m", "remanopt", *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | ({"NUMBA_CACHE_DIR": str(cache)} if cache else {}),
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    if stop:
        time.sleep(stop[0])
        started = time.monotonic()
        os.kill(process.pid, stop[1])
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    seconds, left_processes = time.monotonic() - started, False
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
        left_processes = True
    megabytes = usage.ru_maxrss / (MEGABYTE if sys.platform == "darwin" else 1024)
    return Ended(process.returncode, seconds, megabytes, left_processes)


def passes_check(shop: object, out: Path) -> bool:
    return remanopt("check", shop, out / "result.json").status == 0


def compile_everything() -> None:
    for method in METHODS:
        remanopt("solve", SHOPS["20x3"], "--method", method, "--time-limit", 2)


def limits(folder: Path) -> Iterator[Figure]:
    for size in ("6x3", "80x9"):
        for method in METHODS:
            for limit in (1, 10):
                out = folder / f"{size}-{method}-{limit}"
                run = remanopt("solve", SHOPS[size], "--method", method, "--time-limit", limit, "--out", out)
                if run.status == 2:
                    yield Figure(f"{method} refuses {size}, s", run.seconds, 2)
                    break
                is_sound = run.status == 0 and passes_check(SHOPS[size], out)
                yield Figure(f"{method} at {size}, limit {limit} s", run.seconds, 1.1 * limit + 2, is_sound)


def interrupts(folder: Path) -> Iterator[Figure]:
    for size in ("20x3", "80x9"):
        for method in METHODS:
            for number in (signal.SIGINT, signal.SIGTERM)[: 1 + (method == "auto")]:
                out = folder / f"{size}-{method}-{number.name}"
                endless = ("--method", method, "--iterations", 10**9, "--time-limit", 600, "--out", out)
                run = remanopt("solve", SHOPS[size], *endless, stop=(6, number))
                if run.status != 2:
                    is_sound = run.status == 130 and not run.left_processes and passes_check(SHOPS[size], out)
                    yield Figure(f"{method} at {size} after {number.name}, s", run.seconds, 3, is_sound)


def kills(folder: Path) -> Iterator[Figure]:
    moments, whole, damaged = random.Random(1), 0, 0
    for number in range(20):
        out = folder / str(number)
        limit = (4, 60)[number % 2]  # so that kills fall around both the last save and the first checkpoint
        stop = moments.uniform(1, 8), signal.SIGKILL
        remanopt("solve", SHOPS["80x9"], "--time-limit", limit, "--out", out, stop=stop)
        if (out / "result.json").exists():
            is_whole = passes_check(SHOPS["80x9"], out)
            whole, damaged = whole + is_whole, damaged + (not is_whole)
    yield Figure(f"damaged results after 20 kills ({whole} whole)", damaged, 0, whole > 0)


def oversized_inputs(folder: Path) -> Iterator[Path]:
    """Written piecemeal, since a child's peak memory starts at its parent's."""
    with (folder / "60-megabytes.csv").open("wb") as stream:
        stream.truncate(60 * MEGABYTE)
    (folder / "deep.json").write_text("[" * 100_000)
    (folder / "many-products.json").write_text('{"format": 1, "products": [' + '"P",' * 1_000_000 + '"P"]}')
    (folder / "many-jobs.txt").write_text("100000000 1000\n1 2 3\n")
    with (folder / "many-products.csv").open("w") as table:
        table.write("product,line,step,machine,time,power,idle_power,on_time,on_power,off_time,off_power\n")
        table.writelines(f"P{row},disassembly,1,bench,1,1,1,1,1,1,1\n" for row in range(1_000_000))
    with (
        zipfile.ZipFile(folder / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as workbook,
        workbook.open("xl/worksheets/sheet1.xml", "w") as sheet,
    ):
        for _ in range(400):
            sheet.write(b" " * MEGABYTE)
    return folder.iterdir()


def refusals(folder: Path) -> Iterator[Figure]:
    cases: dict[str, tuple[object, ...]] = {path.name: (path,) for path in sorted(oversized_inputs(folder))}
    cases |= {f"{method} at 800x9": ("paper-800x9-1", "--method", method) for method in ("milp", "cpsat")}
    for name, arguments in cases.items():
        run = remanopt("solve", *arguments, "--time-limit", 1)
        yield Figure(f"refusing {name}, s", run.seconds, 2, run.status == 2)
        yield Figure(f"refusing {name}, MB", run.megabytes, 500)


def startup(folder: Path) -> Iterator[Figure]:
    yield Figure("--help, best of 3, s", min(remanopt("--help").seconds for _ in range(3)), 0.5)
    for name, allowed in (("the example, the very first time, s", 60), ("the example, s", 5)):
        run = remanopt("solve", "example", "--out", folder / "out", cache=folder / "kernels")
        yield Figure(name, run.seconds, allowed, run.status == 0)


def large(folder: Path) -> Iterator[Figure]:
    run = remanopt("solve", "paper-800x9-1", "--time-limit", 120, "--out", folder)
    yield Figure("auto at 800x9, limit 120 s", run.seconds, 120, passes_check("paper-800x9-1", folder))
    yield Figure("auto at 800x9, MB", run.megabytes, 2048)


def main() -> int:
    parts = {part.__name__: part for part in (limits, interrupts, kills, refusals, startup, large)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "part", nargs="*", type=lambda name: parts.get(name) or parser.error(f"no part {name}")
    )
    chosen = parser.parse_args().part or parts.values()
    compile_everything()
    misses = 0
    print(f"{'':48} measured  allowed  ratio")
    for part in chosen:
        with tempfile.TemporaryDirectory() as folder:
            for name, measured, allowed, is_sound in part(Path(folder)):
                verdict = "WRONG OUTCOME" if not is_sound else "MISSED" if measured > allowed else ""
                misses += bool(verdict)
                ratio = f"{measured / allowed:6.2f}" if allowed else " " * 6
                print(f"{name:48} {measured:8.2f} {allowed:8.1f} {ratio}  {verdict}".rstrip(), flush=True)
    return int(misses > 0)


if __name__ == "__main__":
    sys.exit(main())
