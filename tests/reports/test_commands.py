"""`remanopt pick` and `remanopt report`."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import remanopt
from remanopt.cli.main import run
from remanopt.schedules.result_file import write_result
from support.plans import SPRING, night_result
from support.results import awkward_result, small_result


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_result(small_result(), "result.json")
    write_result(awkward_result(), "unitless.json")
    remanopt.write(small_result().shop, "shop.json")


@pytest.mark.parametrize(
    ("limit", "makespan"),
    [
        ("--deadline 209", 205),
        ("--deadline 3:25", 205),
        ("--deadline 3.5h", 210),
        ("--budget 720", 190),
        ("--budget 11.75kWh", 205),
        ("--budget 11000Wh", 210),
    ],
)
def test_pick_within_a_limit(capsys, limit, makespan):
    assert run(["pick", "result.json", *limit.split()]) == 0
    assert f"Makespan: {makespan} min" in capsys.readouterr().out


def test_pick_prints_the_knee_with_its_operations_and_energy(capsys):
    assert run(["pick", ".", "--price", "0.25"]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert "press P3 180 190 175 190" in lines
    assert "all machines 9.00 0.00 3.00 12.00 1.50 1" in lines
    assert "Energy: 720 kW min = 12.00 kWh, 3.00 in cost" in lines


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_check_accepts_what_pick_writes(name):
    assert run(["pick", "result.json", "-o", name]) == 0
    assert run(["check", "shop.json", name]) == 0


@pytest.mark.parametrize(
    "command", ["pick result.json", "report result.json", "report result.json result.json"]
)
def test_figures(command):
    assert run([*command.split(), "-o", "figure.svg"]) == 0
    assert ("press" in Path("figure.svg").read_text("utf-8")) == (command.count("json") == 1)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("pick result.json --deadline 180", "shortest known makespan is 190, which is not proved"),
        ("pick result.json --budget 11", "a budget in kWh needs its unit"),
        ("pick result.json --budget 700 --deadline 200", "not both"),
        ("pick result.json --deadline soon", "--deadline: 'soon' is not a number"),
        ("pick unitless.json --deadline 8h", "the shop's times have none"),
        ("pick unitless.json --budget 8kWh", "units are not known"),
        ("pick result.json -o plan.txt", "must end in"),
        ("pick result.json --price -1", "0 or more"),
        ("report missing.json -o report.html", "missing.json"),
    ],
)
def test_bad_usage(capsys, command, cause):
    assert run(command.split()) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(("command", "name"), [("pick", "plan.csv"), ("report", "report.html")])
def test_an_edited_schedule_does_not_get_out(capsys, command, name):
    data = json.loads(Path("result.json").read_text())
    data["points"][1]["start"][1][1] = 155
    Path("result.json").write_text(json.dumps(data))
    assert run([command, "result.json", "-o", name, *["--deadline=205"] * (command == "pick")]) == 1
    assert "P2 on press starts at 155 and overlaps P1" in capsys.readouterr().err
    assert not Path(name).exists()


@pytest.mark.parametrize(
    ("limits", "number"),
    [
        (["--deadline", "2027-03-28 06:39"], 1),  # minute 459, since the clocks jumped
        (["--deadline", "2027-03-28 06:40"], 2),
        (["--deadline", "28.03.2027"], 2),
        (["--max-tardiness", "2h"], 1),
        (["--max-cost", "8"], 2),
        (["--max-cost", "20"], 1),
        (["--max-cost", "20", "--max-tardiness", "140"], 2),
    ],
)
def test_pick_by_date_tardiness_or_cost(capsys, limits, number):
    write_result(night_result(SPRING), "night.json")
    assert run(["pick", "night.json", *limits]) == 0
    assert f"night: schedule {number} of 2" in capsys.readouterr().out


def test_pick_prints_job_lists_money_saved_and_orders_late(capsys):
    write_result(night_result(), "night.json")
    assert run(["pick", "night.json"]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert "lathe Tue 2027-01-12 B shaft, step 1 (fast) 01:40 01:50 02:10 04:10 04:10" in lines
    assert "Makespan: 400 min = 6 h 40 min, done Tue 2027-01-12 04:40" in lines
    assert "Tardiness: 20 min, with 1 of 2 orders late; the baseline has 1 of 2 orders late" in lines
    assert "Cost: 9.30; it costs 3.00 (24.4%) less than the baseline" in lines


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("night.json --max-tardiness 0", "lowest known tardiness is 20, which is proved"),
        ("night.json --max-cost 4", "none can be under 5"),
        ("night.json --max-cost 8 --max-tardiness 20", "together"),
        ("night.json --deadline 2027-01-11", "is Tue 2027-01-12 04:40, but the run did not aim for that"),
        ("night.json --deadline 14:00", "names no day"),
        ("result.json --deadline 2027-01-11", "has no start"),
        ("result.json --max-cost 3", "has no prices"),
        ("result.json --max-tardiness 3", "has no due dates"),
    ],
)
def test_limits_that_cannot_be_met(capsys, arguments, cause):
    write_result(night_result(), "night.json")
    assert run(["pick", *arguments.split()]) == 2
    assert cause in capsys.readouterr().err


def test_pick_writes_a_page_that_opens_at_its_schedule():
    assert run(["pick", "result.json", "--deadline", "209", "-o", "plan.html"]) == 0
    assert '"chosen":1' in Path("plan.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("stopped", "claim"),
    [("infeasible", "It is proved that no schedule"), ("time limit", "it is not proved")],
)
def test_a_result_without_points_replaces_every_file_and_says_what_to_relax(capsys, stopped, claim):
    remanopt.save(night_result(), ".")
    remanopt.save(replace(night_result(), front=remanopt.Front([]), bound=(), stopped=stopped), ".")
    assert len(Path("front.csv").read_text().splitlines()) == 1
    assert claim in Path("report.html").read_text("utf-8")
    for command in ("pick .", "report . -o other.html"):
        assert run(command.split()) == 2
        message = capsys.readouterr().err
        assert all(part in message for part in (claim, "Tue 2027-01-12 13:00", "later --horizon"))
