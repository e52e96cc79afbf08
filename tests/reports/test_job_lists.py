"""What the floor gets of a general shop's schedule: the table, the job lists and the orders."""

import csv
from dataclasses import replace

import openpyxl
import pytest

import remanopt
from remanopt.reports.checked import checked
from remanopt.reports.job_lists import job_rows
from remanopt.schedules.kept import Kept, KeptOperation
from support.plans import AUTUMN, SPRING, awkward_night, night_result, random_result
from support.results import small_result

pytestmark = pytest.mark.filterwarnings("error::remanopt.RemanoptWarning")

PAUSING = night_result(objectives="makespan,cost").front[0]


def jobs(schedule, *columns):
    header, *rows = job_rows(schedule, checked(schedule))
    return [tuple(row[header.index(name)] for name in columns) for row in rows]


def workbook(schedule, folder):
    remanopt.write_schedule(schedule, folder / "plan.xlsx")
    return openpyxl.load_workbook(folder / "plan.xlsx")


def test_a_workbook_lists_each_machines_jobs_by_day_one_machine_to_a_page(tmp_path):
    sheet = workbook(PAUSING, tmp_path)["Jobs"]
    monday, tuesday, midnight = "Mon 2027-01-11", "Tue 2027-01-12", "Tue 2027-01-12 00:00"
    fast = "shaft, step 1 (fast)"
    assert list(sheet.values)[1:] == [
        ("lathe", monday, "A", "shaft, step 1", "21:50", "22:00", "22:30", "23:30", None, None),
        ("lathe", monday, "B", fast, None, "23:30", "23:50", midnight, midnight, "pauses"),
        ("lathe", tuesday, "B", fast, "00:50", None, "01:00", "02:50", "02:50", "resumed"),
        ("press", monday, "A", "assembly, step 1", "23:30", None, "23:30", midnight, midnight, None),
        ("press", tuesday, "B", "assembly, step 1", "02:50", None, "02:50", "03:20", "03:20", None),
    ]
    assert ([each.id for each in sheet.row_breaks.brk], sheet.print_title_rows) == ([4], "$1:$1")


@pytest.mark.parametrize(
    ("start", "times"),
    [
        (SPRING, [("01:00", "03:50"), ("03:50", "04:20")]),
        (AUTUMN, [("01:00", "02:50 CEST"), ("02:50 CEST", "02:20 CET")]),
    ],
)
def test_clock_times_are_right_across_a_clock_change(start, times):
    rows = jobs(night_result(start, objectives="makespan,cost").front[0], "work from", "until")
    assert [rows[2], rows[4]] == times


def test_orders_and_summary_say_what_is_late_and_what_it_costs(tmp_path):
    book = workbook(night_result().front[1], tmp_path)
    assert list(book["Orders"].values)[1:] == [
        ("B", "Tue 2027-01-12 04:40", "Tue 2027-01-12 05:40", 60),
        ("A", "Mon 2027-01-11 23:40", "Tue 2027-01-12 00:00", 20),
    ]
    summary = {item: value for item, value, _ in book["Summary"].values}
    # At 0.3: 60 + 180 + 720 + 30 on the lathe and 180 on the press. At 0.1: 60 + 120 + 900 + 30, and 180.
    assert summary["cost"] == pytest.approx((1170 * 0.3 + 1290 * 0.1) / 60)
    assert (summary["tardiness"], summary["orders late"], summary["setup energy"]) == (140, 2, 5)


def test_the_table_has_one_row_for_an_operation_that_pauses(tmp_path):
    remanopt.write_schedule(PAUSING, tmp_path / "plan.csv")
    first, row, *_ = csv.DictReader((tmp_path / "plan.csv").read_text().splitlines())
    names = ("product", "line", "step", "mode", "setup_start", "start", "end", "switch_on", "switch_off")
    assert [row[name] for name in names] == ["B", "shaft", "1", "fast", "90", "110", "290", "", "290"]
    assert (row["ends_at"], first["objectives"]) == ("2027-01-12 02:50:00+01:00", "makespan,cost")


@pytest.mark.parametrize("seed", range(25))
def test_check_reads_the_table_back_under_any_rules(tmp_path, seed):
    schedule, path = random_result(seed).pick(), tmp_path / f"plan.{'csv' if seed % 8 else 'xlsx'}"
    remanopt.write_schedule(schedule, path)
    assert remanopt.check(schedule.shop, path).ok


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_names_stay_text(tmp_path, suffix):
    schedule = awkward_night().front[1]
    remanopt.write_schedule(schedule, tmp_path / f"plan{suffix}")
    assert remanopt.check(schedule.shop, tmp_path / f"plan{suffix}").ok
    book = workbook(schedule, tmp_path)
    assert "f" not in {cell.data_type for sheet in book for row in sheet for cell in row}
    assert {"=1+1", "007", "=1+1, step 1 (<script>)"} <= {cell for row in book["Jobs"].values for cell in row}


@pytest.mark.parametrize(
    ("switching", "press"),
    [(True, [(105, None), (None, 130), (175, 190)]), (False, [(-5, None), (None, None), (None, 190)])],
)
def test_a_machine_that_counts_as_on_from_zero_idles_unless_it_is_switched_off(switching, press):
    rules = remanopt.Rules(switching=switching, on_from="zero", on_until="makespan")
    point = replace(small_result().front[0], rules=rules, energy=810 if switching else 1110)
    rows = jobs(point, "switch on (min)", "switch off (min)")
    assert (rows[2], rows[3:]) == ((None, 190), press)


def test_base_power_has_a_row_of_its_own_and_is_not_avoidable(tmp_path):
    point = replace(small_result().front[0], rules=remanopt.Rules(base_power=6), energy=720 + 6 * 190)
    book = workbook(point, tmp_path)
    assert list(book["Energy"].values)[-2:] == [
        ("base power", 0, 0, 0, 19, 0, 0),
        ("whole plant", 9, 0, 3, 31, 1.5, 1),
    ]
    assert ("avoidable energy", 1.5, "kWh") in book["Summary"].values


def test_a_picked_schedule_still_says_what_narrows_its_proof(tmp_path):
    result = replace(night_result(), constrained=True, kept=Kept(60, (KeptOperation(0, 0, 0, 30),)))
    book = workbook(result.pick(), tmp_path)
    notes = [value for item, value, _ in book["Summary"].values if item == "note"]
    assert "Re-planned at Mon 2027-01-11 23:00, keeping the 1 operation" in notes[0]
    assert "hold only under them" in notes[1]
    assert [row[-1] for row in book["Jobs"].values][1:3] == ["kept", None]
    with pytest.raises(remanopt.InputError, match="fails its check"):
        workbook(replace(result, kept=Kept(60, (KeptOperation(0, 0, 0, 31),))).pick(), tmp_path)
