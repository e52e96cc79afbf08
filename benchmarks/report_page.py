"""How long the page takes to write and to show a clicked schedule, and how large it is.

    python benchmarks/report_page.py [PRODUCTSxLINES ...]

The baseline is writing the same result as result.json. Showing needs Playwright and Chromium. Times are
given by the clock and, since that is steadier on a busy machine, as the CPU time of the page's thread.
"""

import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

import remanopt
from remanopt.schedules.result_file import write_result

SIZES = ["6x3", "80x9", "800x9"]
CLICKS = ["fastest", "thriftiest", "knee", "faster", "thriftier"]

# Resolves to the milliseconds from a click until the frame after the Gantt chart has changed.
TIMED_CLICK = """(id) => new Promise((done) => {
  const start = performance.now();
  const painted = () => requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
  const gantt = document.getElementById("gantt");
  new MutationObserver(painted).observe(gantt, { attributeFilter: ["data-shows"] });
  document.getElementById(id).click();
})"""


def cpu_seconds(write: Callable[[remanopt.Result, Path], None], result: remanopt.Result, path: Path) -> float:
    start = time.process_time()
    write(result, path)
    return time.process_time() - start


def click_seconds(browser: Browser, path: Path) -> tuple[float, float]:
    """The median over a few clicks, by the clock and in CPU time."""
    page = browser.new_page(viewport={"width": 1280, "height": 1800})
    page.goto(path.as_uri())
    page.wait_for_selector("#gantt[data-shows]", timeout=120_000)
    devtools = page.context.new_cdp_session(page)
    devtools.send("Performance.enable")

    def thread_time() -> float:
        metrics = devtools.send("Performance.getMetrics")["metrics"]
        return next(float(metric["value"]) for metric in metrics if metric["name"] == "ThreadTime")

    clock, cpu = [], []
    for button in CLICKS:
        before = thread_time()
        clock.append(page.evaluate(TIMED_CLICK, button) / 1000)
        cpu.append(thread_time() - before)
    page.close()
    return statistics.median(clock), statistics.median(cpu)


def measure(size: str, browser: Browser, folder: Path) -> str:
    products, lines = map(int, size.split("x"))
    result = remanopt.solve(remanopt.generate(products, lines), "imoabc", time_limit=5)
    page, plain = folder / "report.html", folder / "result.json"
    writing, baseline = cpu_seconds(remanopt.report, result, page), cpu_seconds(write_result, result, plain)
    clock, cpu = click_seconds(browser, page)
    return (
        f"| {size} | {len(result.front)} | {page.stat().st_size / 1e6:.1f} MB"
        f" | {page.stat().st_size / plain.stat().st_size:.1f} | {writing:.2f} s | {writing / baseline:.1f}"
        f" | {clock:.2f} s | {cpu:.2f} s |"
    )


def main() -> None:
    print("| Shop | Points | Page | × result.json | Writing (CPU) | × result.json | Click | Click (CPU) |")
    print("|---" * 8 + "|")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for size in sys.argv[1:] or SIZES:
            print(measure(size, browser, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
