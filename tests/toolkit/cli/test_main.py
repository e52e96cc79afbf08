import json
import warnings
from dataclasses import replace

import pytest

import remanopt
from remanopt.cli import console
from remanopt.cli.main import COMMANDS, run
from remanopt.instances import reading


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(command, capsys):
    assert run([command, "--help"]) == 0
    assert f"Usage: remanopt {command}" in capsys.readouterr().out


def test_version(capsys):
    assert run(["--version"]) == 0
    assert capsys.readouterr().out == f"remanopt {remanopt.__version__}\n"


def test_solve_shows_the_front_and_its_guarantee(tmp_path, capsys):
    assert run(["solve", "example", "--out", str(tmp_path)]) == 0
    shown, result = capsys.readouterr().out, remanopt.read_result(tmp_path)
    assert "the complete exact front" in shown
    assert f"Makespan gap at worst: 0% ({result.front[0].makespan} against" in shown
    assert len(shown.splitlines()) < 24
    assert run(["check", "example", str(tmp_path / "result.json")]) == 0


def test_the_options_reach_the_run(tmp_path):
    options = "--method imoabc --iterations 2 --seed 3 --jobs 1 --sequencing free --no-switching --points all"
    assert run(["solve", "example", *options.split(), "--out", str(tmp_path)]) == 0
    data = json.loads((tmp_path / "result.json").read_bytes())
    assert (data["method"], data["seed"]) == ("imoabc", 3)
    assert data["rules"] == {"sequencing": "free", "switching": False}
    assert 0 < data["settings"].pop("certified_hypervolume") <= 1
    assert data["settings"] == {"time_limit": None, "iterations": 2, "points": "all", "jobs": 1}


def test_evaluate_and_export(tmp_path):
    order = remanopt.read("example").products[::-1]
    assert run(["evaluate", "example", "--order", ",".join(order), "--out", str(tmp_path)]) == 0
    assert remanopt.read_result(tmp_path).settings["order"] == list(order)
    assert run(["export", "example", "-o", str(tmp_path / "model.lp")]) == 0
    assert "binary" in (tmp_path / "model.lp").read_text().lower()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve missing.json", "missing.json"),
        ("solve example --points some", "--points"),
        ("solve example --time-limit -1", "time limit"),
        ("solve example --method bnb --sequencing free", "cpsat"),
        ("solve example --start-from missing.json", "missing.json"),
        ("solve example --colour", "--colour"),
        ("evaluate example --order nothing", "no product 'nothing'"),
        ("slove", "slove"),
    ],
)
def test_bad_usage_exits_2_with_one_message(line, cause, capsys):
    assert run(line.split()) == 2
    out, err = capsys.readouterr()
    assert (out, "Traceback" in err) == ("", False)
    assert cause in err


def test_warnings_and_faults_are_plain_lines(monkeypatch, capsys):
    def read(*_, **__):
        warnings.warn("mind [red]this\x1b[2J", remanopt.RemanoptWarning, stacklevel=1)
        raise KeyError("oops")

    monkeypatch.setattr(reading, "read", read)
    assert run(["solve", "example"]) == console.FAULT
    lines = capsys.readouterr().err.splitlines()
    assert lines[:2] == [r"warning: mind [red]this\x1b[2J", "error: unexpected KeyError: 'oops'"]


def test_a_name_stays_text(tmp_path, capsys):
    remanopt.write(replace(remanopt.generate(2, 1), name="[/bold] :smile:"), tmp_path / "shop.json")
    assert run(["solve", str(tmp_path / "shop.json")]) == 0
    assert capsys.readouterr().out.startswith("[/bold] :smile:: ")


def test_columns_line_up_in_any_script(capsys):
    console.table(["name", "n"], [["齿轮", 1], ["a\nb", 100]], left=1)
    assert capsys.readouterr().out.splitlines() == ["name    n", "----  ---", "齿轮    1", "a b   100"]


def test_solve_prints_the_sizes_that_it_read(capsys):
    assert run(["solve", "paper-2x1-1", "--method", "bnb"]) == 0
    assert "(2 products, 1 line, 5 machines)" in capsys.readouterr().out
