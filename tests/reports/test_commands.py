"""`remanopt pick` and `remanopt report`."""

import json
from pathlib import Path

import pytest

import remanopt
from remanopt.cli.main import run
from remanopt.schedules.result_file import write_result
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
