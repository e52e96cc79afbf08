import pytest

import remanopt
from remanopt.common.errors import InputError
from remanopt.instances.reading import read
from support.pumps import CSV, JSON, PUMPS


def test_a_file_comes_before_a_built_in_name_but_a_folder_does_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "example").mkdir()
    (tmp_path / "ta001").write_text(JSON)
    assert "invented" in read("example").name
    assert read("ta001") == PUMPS


def test_the_example_has_a_real_trade_off_that_uses_switching():
    shop = read("example")
    result = remanopt.solve(shop, method="bnb")
    (fastest, most), (slowest, least) = result.front.objectives[[0, -1]]
    assert result.complete
    assert slowest > 1.1 * fastest and most > 1.02 * least
    assert any(machine.switch_offs for machine in remanopt.check(shop, result.front[0]).machines)


def test_a_time_step_applies_to_built_in_shops():
    assert read("ta001", time_step=10).disassembly.time[:3] == (60, 90, 20)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("exmaple", "did you mean 'example'"),
        ("missing.csv", "missing.csv: no such file"),
        (".", "cannot be read"),
        ("a\0.csv", "cannot be read"),
        (None, "a file's path or a built-in name"),
    ],
)
def test_what_is_not_there(source, message):
    with pytest.raises(InputError, match=message):
        read(source)


@pytest.mark.parametrize(
    "options", [{"time_step": 0}, {"time_step": 0.0001}, {"time_step": float("nan")}, {"encoding": "hex"}]
)
def test_bad_options(saved, options):
    with pytest.raises(InputError, match=r"--time-step must be|not a known text encoding"):
        read(saved(CSV), **options)
