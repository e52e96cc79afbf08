from dataclasses import replace

import pytest

import remanopt
from remanopt.instances.fingerprint import fingerprint
from remanopt.instances.line_routes import as_general

WEEK = remanopt.read("example-week")


@pytest.mark.parametrize("name", ["example", "example-week"])
@pytest.mark.parametrize("suffix", [".json", ".xlsx", ".csv"])
def test_a_cap_on_any_instance_is_written_and_read_back(name, suffix, tmp_path):
    shop, path = remanopt.read(name, peak_power=112.125), tmp_path / f"shop{suffix}"
    assert shop == replace(as_general(remanopt.read(name)), peak_power=112.125)
    remanopt.write(shop, path)
    assert remanopt.read(path) == shop
    assert remanopt.read(path, horizon=6000).peak_power == 112.125
    assert remanopt.read(path, peak_power="90").peak_power == 90


def test_only_a_cap_that_is_set_is_written_and_changes_the_fingerprint(tmp_path):
    remanopt.write(WEEK, tmp_path / "week.json")
    assert "peak_power" not in (tmp_path / "week.json").read_text()
    assert fingerprint(replace(WEEK, peak_power=100)) != fingerprint(WEEK)


@pytest.mark.parametrize(
    "text", ["peak power,80.5\n", "Peak power (W)\n80500\n", "setting;value\npower cap;0,0805 MW\n"]
)
def test_the_settings_give_it_in_any_unit_of_power(text, saved):
    assert remanopt.read("example-week", settings=saved(text)) == replace(WEEK, peak_power=80.5)


def test_the_builder_takes_it():
    builder = remanopt.ShopBuilder(peak_power=7)
    builder.add_product("P").rework(builder.add_machine("lathe"), 2, 5)
    assert builder.build().peak_power == 7


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("0", "must be above 0"),
        ("-3", "-3 is negative"),
        ("lots", "'lots' is not a number"),
        ("1.2345", "more than three decimals"),
        ("80 min", "cannot convert 'min' to 'kW'"),
    ],
)
def test_a_bad_value_is_named_with_its_place(value, cause, saved):
    with pytest.raises(remanopt.InputError, match=f"^--peak-power: .*{cause}"):
        remanopt.read("example-week", peak_power=value)
    with pytest.raises(remanopt.InputError, match=f"csv, peak power: .*{cause}"):
        remanopt.read("example-week", settings=saved(f"peak power,{value}\n"))


@pytest.mark.parametrize("value", [0, -3, "80", 1.2345, True, float("nan")])
def test_a_shop_refuses_a_bad_value(value):
    with pytest.raises(remanopt.InputError, match=r"^peak_power: "):
        replace(WEEK, peak_power=value)
