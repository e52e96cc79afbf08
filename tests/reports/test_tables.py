import csv
from dataclasses import replace

import openpyxl
import pytest
from hypothesis import given, settings

import remanopt
from remanopt.reports.tables import write_front, write_schedule
from support.results import AWKWARD_NAMES, awkward_result, blended_result, crossed_result, small_result
from support.shops import small_shops


def read_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def test_the_front_starts_with_makespan_and_energy(tmp_path):
    write_front(small_result(), tmp_path / "front.csv")
    assert (tmp_path / "front.csv").read_text().splitlines() == [
        "makespan,energy,avoidable_energy,proved,kwh",
        "190,720,90,false,12",
        "205,705,75,false,11.75",
        "210,630,0,false,10.5",
    ]


@pytest.mark.parametrize(
    ("point", "switches", "energies"),
    [
        (0, [("105", ""), ("", "130"), ("175", "190")], ["180", "0", "180"]),
        (1, [("145", ""), ("", ""), ("", "205")], ["180", "75", "90"]),
    ],
)
def test_a_schedule_says_when_to_switch_and_what_it_costs(tmp_path, point, switches, energies):
    write_schedule(small_result().front[point], tmp_path / "plan.csv")
    press = [row for row in read_rows(tmp_path / "plan.csv") if row["machine"] == "press"]
    assert [(row["switch_on"], row["switch_off"]) for row in press] == switches
    assert [press[0][f"{kind}_energy"] for kind in ("working", "idle", "switching")] == energies


def test_a_workbook_sums_up_energy_cost_and_co2(tmp_path):
    write_schedule(small_result().front[0], tmp_path / "plan.xlsx", price=0.25, co2=0.5)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames == ["Schedule", "Jobs", "Energy", "Summary"]
    assert list(book["Energy"].values)[2:] == [
        ("press", 3, 0, 3, 6, 1.5, 1),
        ("all machines", 9, 0, 3, 12, 1.5, 1),
    ]
    summary = {item: value for item, value, _ in book["Summary"].values}
    assert [summary[item] for item in ("makespan", "energy", "avoidable energy", "cost", "CO2")] == [
        190,
        12,
        1.5,
        3,
        6,
    ]


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
@pytest.mark.parametrize("make_result", [awkward_result, crossed_result])
def test_awkward_names_and_other_rules_come_back_through_check(tmp_path, make_result, suffix):
    schedule = make_result().pick()
    write_schedule(schedule, tmp_path / f"plan{suffix}")
    assert remanopt.check(schedule.shop, tmp_path / f"plan{suffix}").ok


def test_no_name_becomes_a_formula(tmp_path):
    for suffix in (".csv", ".xlsx"):
        write_schedule(awkward_result().pick(), tmp_path / f"plan{suffix}")
    assert "'=1+1" in {row["product"] for row in read_rows(tmp_path / "plan.csv")}
    cells = [
        cell for sheet in openpyxl.load_workbook(tmp_path / "plan.xlsx") for row in sheet for cell in row
    ]
    assert set(AWKWARD_NAMES) <= {cell.value for cell in cells}
    assert "f" not in {cell.data_type for cell in cells}


@settings(max_examples=40)
@given(shop=small_shops().filter(lambda shop: shop.grid.time.any()))
@pytest.mark.parametrize("switching", [True, False])
def test_the_file_carries_its_rules_and_its_switch_times_add_up(tmp_path, shop, switching):
    schedule = blended_result(shop, 4, remanopt.Rules(switching=switching)).front[0]
    write_schedule(schedule, tmp_path / "plan.csv")
    assert remanopt.check(shop, tmp_path / "plan.csv").ok
    machines = {machine.name: machine for machine in shop.machines}
    energy, previous_end = 0, None
    for row in read_rows(tmp_path / "plan.csv"):
        machine, start, end = machines[row["machine"]], int(row["start"]), int(row["end"])
        energy += (end - start) * machine.power[shop.products.index(row["product"])]
        if row["switch_on"]:
            energy += (start - int(row["switch_on"])) * machine.on_power
        else:
            energy += (start - previous_end) * machine.idle_power
        energy += bool(row["switch_off"]) * machine.off_time * machine.off_power
        previous_end = end
    assert energy == schedule.energy


def test_a_false_schedule_is_not_written(tmp_path):
    (tmp_path / "plan.csv").write_text("earlier")
    with pytest.raises(remanopt.InputError, match="energy is misreported"):
        write_schedule(replace(small_result().front[0], energy=700), tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_text() == "earlier"
