"""The page in real Chromium. Every test also fails on a console error, a dialog or a network request."""

import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest

import remanopt
from remanopt.reports.job_lists import job_rows
from remanopt.validation.checker.any_shop import audit_of
from support.plans import AUTUMN, SPRING, awkward_night, night_result, random_result
from support.results import (
    AWKWARD_NAMES,
    awkward_result,
    blended_result,
    crossed_result,
    result_of,
    schedule_of,
    small_result,
)
from support.shops import random_shop

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
pytestmark = pytest.mark.skipif(
    not CHROMIUM, reason="the page is not tested in a browser: no Chromium on PATH"
)


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="the page's browser tests need Playwright")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def show(browser, tmp_path):
    page, path, troubles = browser.new_page(), tmp_path / "report.html", []
    page.set_default_timeout(120_000)
    page.on("console", lambda message: message.type == "error" and troubles.append(message.text))
    page.on("pageerror", lambda error: troubles.append(error))
    page.on("dialog", lambda dialog: (troubles.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.url == path.as_uri() or troubles.append(request.url))

    def opened(results, width=1280, **options):
        remanopt.report(results, path, **options)
        page.set_viewport_size({"width": width, "height": 1800})
        page.goto(path.as_uri())
        page.wait_for_selector("#gantt[data-shows]")
        return page

    yield opened
    page.close()
    assert troubles == []


def wait_for(page, point, result=0):
    page.wait_for_selector(f'#gantt[data-shows="{result}/{point}"]')


def centre(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def click_point(page, number):
    page.mouse.move(*centre(page.locator("#front .point").nth(number)))
    page.wait_for_selector("#front .hovertext")
    page.mouse.down()
    page.mouse.up()


def spans(page, state):
    """The start and end of the shapes that the Gantt chart draws for a state, in the last machine's row."""
    trace = page.evaluate("(name) => byId('gantt').data.find((trace) => trace.name === name)", state)
    last_row = page.evaluate("view.schedule.machines.length - 1")
    times = [x for x, y in zip(trace["x"], trace["y"], strict=True) if y is not None and round(y) == last_row]
    return sorted(set(times))


def facts(page):
    return " ".join(page.inner_text("#facts").split())


def time_range(page, plot="gantt"):
    return page.evaluate("(id) => byId(id).layout.xaxis.range", plot)


def downloaded(page):
    with page.expect_download() as download:
        page.click("#download")
    return download.value.path().read_bytes()


def test_clicking_a_point_shows_its_schedule(show):
    page = show(small_result(), price=0.2, co2=0.5)
    assert (spans(page, "off"), spans(page, "idle")) == ([132, 175], [])
    assert spans(page, "switching") == [105, 110, 130, 132, 175, 180, 190, 192]
    before = page.inner_html("#gantt .scatterlayer >> nth=0")
    click_point(page, 1)
    wait_for(page, 1)
    assert page.inner_html("#gantt .scatterlayer >> nth=0") != before
    assert (spans(page, "off"), spans(page, "idle")) == ([], [160, 180, 190, 195])
    assert "Energy 11.75 kWh Avoidable 1.25 kWh Saving 3.75 kWh" in facts(page)
    assert "Cost 2.35 CO2 5.88 kg Peak power 15 kW" in facts(page)
    press = page.inner_text("#energies tr:last-child").split()
    assert press == ["press", "3.00", "1.25", "1.50", "5.75", "1.25", "0"]


def test_the_keyboard_and_a_deadline_choose_too(show):
    page = show(small_result())
    for key, point in [("ArrowRight", 1), ("End", 2), ("Home", 0)]:
        page.press("#front", key)
        wait_for(page, point)
    for deadline, point in [("209", 1), ("100", 0)]:
        page.fill("#deadline", deadline)
        page.press("#deadline", "Enter")
        wait_for(page, point)
    assert "The shortest takes 190 min, not proved" in page.inner_text("#deadline-note")


def test_zooming_hovering_and_following_a_product(show):
    page = show(small_result())
    whole = time_range(page)
    x, y = centre(page.locator("#gantt .textpoint", has_text="P2").first)
    page.mouse.click(x, y)
    assert page.input_value("#follow") == "1"
    page.mouse.move(x + 1, y)
    page.wait_for_selector("#tooltip:has-text('saw')")
    assert page.inner_text("#tooltip").split("\n") == ["P2", "saw", "60 to 120 min"]
    page.wait_for_timeout(400)  # else the drag would count as a second click
    page.mouse.down()
    page.mouse.move(x + 200, y, steps=3)
    page.mouse.up()
    page.wait_for_function("() => view.timeZoom")
    assert time_range(page, "power") == time_range(page) == pytest.approx([90, 130], abs=3)
    page.mouse.dblclick(x, y)
    page.wait_for_function("() => !view.timeZoom")
    assert time_range(page) == whole
    page.click("#zoom-in")
    page.click("#later")
    assert time_range(page) == pytest.approx([sum(whole) / 2, whole[1]])


def test_overlaid_results_can_each_be_chosen(show):
    first = small_result()
    page = show(
        {"<b>old": first, "new": result_of([schedule_of(first.shop, [(0, 60, 120), (150, 160, 180)])])}
    )
    assert "<b>old" in page.inner_text("#comparison")
    click_point(page, 3)
    wait_for(page, 0, result=1)
    assert "Energy 11.00 kWh" in facts(page)
    assert "No slower schedule" in page.inner_text("#answer")
    page.check("[name=result] >> nth=0")
    wait_for(page, 0, result=0)


def test_names_stay_text(show):
    page = show(awkward_result())
    assert page.inner_text("h1") == "<script>$x$"
    assert page.locator("#gantt .ytick").all_text_contents() == list(AWKWARD_NAMES)
    assert page.locator("#energies th").all_text_contents()[1:] == list(AWKWARD_NAMES)
    assert {"=1+1", "<script>", "$x$"} <= set(page.locator("#gantt .textpoint").all_text_contents())
    assert page.locator("script").count() == 3


def off_grid_result():
    result = small_result()
    start = result.front[1].start + 0.125
    return result_of([replace(result.front[1], start=start, makespan=205.125)])


SHAPES = {
    "awkward names and decimals": awkward_result,
    "skips and an unused machine": lambda: blended_result(random_shop(3, 5, [3, 2], skips=0.6)),
    "no operation at all": lambda: blended_result(random_shop(1, 2, [], skips=1)),
    "no energy data": lambda: blended_result(remanopt.read("ta001")),
    "free sequencing without switching": crossed_result,
    "starts off the grid": off_grid_result,
    "80 products on 9 lines": lambda: blended_result(remanopt.generate(80, 9), points=3),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_on_a_phone_the_download_and_the_power_agree_with_the_checker(show, tmp_path, shape):
    result = SHAPES[shape]()
    page, knee = show(result, width=390), result.pick()
    remanopt.write_schedule(knee, tmp_path / "plan.csv")
    assert downloaded(page) == (tmp_path / "plan.csv").read_bytes()
    time, power = page.evaluate("[view.power.time, view.power.total]")
    area = sum(height * (end - start) for height, start, end in zip(power, time, time[1:], strict=False))
    assert area == pytest.approx(knee.energy, rel=1e-9)
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def job_lists(page):
    """The rows of every machine's list, as the workbook has them but without empty cells."""
    page.evaluate("showJobLists(view.schedule, true)")
    return page.eval_on_selector_all(
        ".job-list tbody tr:not(.day)",
        """rows => rows.map(row => [row.closest("article").querySelector("h3"),
             row.parentNode.querySelector(".day"), ...row.cells]
             .map(cell => cell?.textContent).filter(Boolean))""",
    )


def rules_on_a_line_shop():
    rules = remanopt.Rules(on_from="zero", on_until="makespan", first_cycle=False, base_power=2)
    point = replace(small_result().front[0], rules=rules)
    return result_of([replace(point, energy=audit_of(point, claims=False).energy)])


PLANS = {
    "clock changes": lambda: [night_result(start, objectives="makespan,cost") for start in (SPRING, AUTUMN)],
    "awkward names": lambda: [awkward_night()],
    "a convention": lambda: [rules_on_a_line_shop()],
    "random shops and rules": lambda: [
        result for result in map(random_result, range(7)) if result.objectives.first == "tardiness"
    ],
}


def assert_agrees_with_python(page, schedule, folder):
    remanopt.write_schedule(schedule, folder / "plan.csv")
    rows = page.evaluate("scheduleRows(view.schedule).map(row => row.map(csvCell).join(','))")
    assert rows == (folder / "plan.csv").read_text("utf-8-sig").splitlines()
    expected = [
        [cell for cell in row if cell is not None] for row in job_rows(schedule, audit_of(schedule))[1:]
    ]
    assert job_lists(page) == [[c if isinstance(c, str) else f"{c:g}" for c in row] for row in expected]
    time, power = page.evaluate("[view.power.time, view.power.total]")
    assert np.diff(time) @ power[:-1] == pytest.approx(schedule.energy, rel=1e-9)


@pytest.mark.filterwarnings("ignore:these results are for different shops")
@pytest.mark.parametrize("plan", PLANS)
def test_the_page_and_the_workbook_give_the_same_times(show, tmp_path, plan):
    results = PLANS[plan]()
    page = show(results, width=390)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert page.locator("script").count() == 3
    page.evaluate("() => { drawAll = () => {}; }")  # drawing is most of the time, and is not looked at here
    for number, result in enumerate(results):
        for index, schedule in enumerate(result.front):
            page.evaluate("([index, number]) => choose(index, DATA.results[number])", [index, number])
            assert_agrees_with_python(page, schedule, tmp_path)


def test_a_week_shows_breaks_setups_due_dates_and_prices(show):
    page = show(night_result(SPRING))
    page.fill("#deadline", "2027-03-28T06:40")
    page.press("#deadline", "Enter")
    wait_for(page, 1)
    drawn = page.evaluate("Object.fromEntries(byId('gantt').data.map((trace) => [trace.name, trace.x]))")
    times = {name: sorted(set(drawn[name]) - {None}) for name in ("break", "setup", "late", "due")}
    assert times == {
        "break": [120, 180],
        "setup": [0, 30, 260, 280],
        "late": [100, 120, 400, 430, 460],
        "due": [100, 400],
    }
    assert page.evaluate("byId('price').data[0].y") == [0.3, 0.3, 0.1, 0.1]
    axis = page.evaluate("byId('gantt').layout.xaxis")
    ticks = dict(zip(axis["tickvals"], axis["ticktext"], strict=True))
    assert (ticks[120], ticks[180], ticks[240]) == ("00:00<br>Sun 03-28", "01:00", "03:00")
    assert "Done Sun 2027-03-28 06:40 Orders late 2 baseline: 1 Tardiness 140 min Cost 8.00" in facts(page)
    assert page.locator("#order-rows td").all_text_contents()[:4] == [
        "B",
        "Sun 2027-03-28 05:40",
        "Sun 2027-03-28 06:40",
        "60 min",
    ]
    page.select_option("#machine", "press")
    assert page.locator(".job-list h3").all_text_contents() == ["press"]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="the printed pages are read with pdftotext")
def test_printing_cuts_nothing_off_and_gives_each_machine_a_page(show, tmp_path):
    def printed(paper):
        page.pdf(path=tmp_path / "page.pdf", format=paper)
        command = ["pdftotext", "-layout", tmp_path / "page.pdf", "-"]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split("\f")[:-1]

    page = show(night_result(), width=1600)
    for paper in ("A4", "A5"):
        *report, lathe, press = printed(paper)
        assert "".join(report).count("04:00") == 4  # the last tick: above and under the chart, power, price
        assert (lathe.split()[0], press.split()[0]) == ("lathe", "press")
    page.evaluate("window.print = () => {}")
    page.click("#print-jobs")
    assert [sheet.split()[0] for sheet in printed("A4")] == ["lathe", "press"]
    assert page.evaluate("byId('gantt').layout.width") > 1000
