"""Files as planners have them. Most are `plain.csv` with one change."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

from remanopt.common.errors import InputError
from remanopt.instances.general import GeneralShop
from remanopt.instances.line_routes import as_general
from remanopt.instances.reading import read
from remanopt.instances.shop import Shop
from support.pumps import changed

SHEETS = Path(__file__).parents[2] / "data" / "faults" / "sheets"
PLAIN = read(SHEETS / "plain.csv")


def options_of(shop, product):
    """Each operation's options as (machine, time)."""
    operations = as_general(shop).products[product].operations
    return [[(option.machine, option.time) for option in each.options] for each in operations]


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("machines-sheet.xlsx", ""),
        ("two-row-header.xlsx", ""),
        ("unit-column.csv", ""),
        ("fill-down.csv", "read as the one above it: row 3, 4, 5, 7, 8, 9"),
        ("summe.csv", "row 10 ('Summe'), 11 ('合计')"),
        ("subtotal.csv", "row 10 ('A Total'), 11 ('B')"),
        ("hidden-rows.xlsx", "hidden rows are read like the others: row 6, 7, 8, 9"),
        ("week.ods", "13 ('Total')"),
        ("week.xls", "13 ('Total')"),
        ("due.csv", "column 'due date' is left out: dates need a start"),
    ],
)
def test_the_plain_shop_in_another_form(heard, name, warning):
    shop, said = heard(SHEETS / name)
    assert (shop.machines, shop.products, shop.units.time) == (PLAIN.machines, PLAIN.products, "min")
    assert warning in said if warning else not said


def test_a_quantity_multiplies_the_times():
    assert [machine.time for machine in read(SHEETS / "quantity.csv").machines] == [
        (50, 12),
        (100, 8),
        (150, 25),
        (75, 20),
    ]


def test_setups():
    shop = read(SHEETS / "setup.csv")
    assert {each.options[0].setup for product in shop.products for each in product.operations} == {15}


def test_a_count_and_two_rows_both_give_parallel_machines():
    counted, listed = (read(SHEETS / name) for name in ("count.csv", "two-lathes.csv"))
    assert replace(counted, name=listed.name) == listed
    assert options_of(listed, 1)[2] == [("lathe 1", 25), ("lathe 2", 25)]


def test_a_shared_machine_is_one_machine():
    shop = read(SHEETS / "shared-washer.csv")
    assert len(shop.machines) == 4
    assert [chain[0][0].machine for chain in shop.products[0].lines.values()] == ["washer", "washer"]


@pytest.mark.parametrize("name", ["dash.csv", "own-step-numbers.csv"])
def test_a_skipped_station_leaves_a_line_shop(name):
    shop = read(SHEETS / name)
    assert isinstance(shop, Shop)
    assert [machine.time for machine in shop.machines] == [(10, 12), (20, 0), (30, 25), (15, 20)]


def test_dates_are_used_given_a_start(heard):
    shop, said = heard(SHEETS / "due.csv", start="2026-12-23 18:00")
    assert [(product.release, product.due) for product in shop.products] == [(360, 360 + 5 * 1440)] * 2
    assert said.endswith("not read: column 'priority'")


def test_sheets_are_used_given_a_start(heard):
    shop, said = heard(SHEETS / "shifts.xlsx", start="2026-12-27 06:00")
    assert options_of(shop, 0) == [[("bench", 50)], [("washer", 100)], [("lathe", 150)], [("press", 75)]]
    assert shop.machines[0].breaks == ((0, 1440), (1920, 2520))
    assert (shop.products[0].due, shop.horizon) == (2520, 2520)
    assert "no row asks for 'B'" in said
    assert "2026-12-29 00:00 is chosen" in said


def test_an_erp_export(heard):
    shop, said = heard(SHEETS / "erp.csv", start="2026-12-28")
    assert options_of(shop, 0) == [[("DIS01", 40)], [("WASH1", 80)], [("ASM01", 60)]]
    assert (shop.products[0].name, shop.products[0].due) == ("1000451", 1440)
    assert shop.products[0].operations[0].options[0].setup == 5
    assert "not read: column 'Material', 'Description'" in said
    assert "no column power" in said


@pytest.mark.parametrize(("name", "times"), [("de.csv", [10.5, 20, 15]), ("zh.csv", [10, 20, 15])])
def test_german_and_chinese(heard, name, times):
    shop, _ = heard(SHEETS / name)
    assert [(machine.time[0], machine.power[0]) for machine in shop.machines] == list(
        zip(times, (2, 16, 4), strict=True)
    )
    assert shop.units.kwh == pytest.approx(1 / 60)


def test_hours_in_german_and_in_capitals():
    assert read(SHEETS / "std.csv").units.kwh == 1
    assert read(SHEETS / "upper-case-hours.xlsx").lines[1].stations[1].time[0] == 360


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("kwh.csv", "column power: kWh is a unit of energy"),
        ("formula-uncomputed-1.xlsx", r"cell E6\): its formula has no stored value"),
        ("formula-uncomputed-2.xlsx", r"cell E6\): its formula has no stored value"),
    ],
)
def test_what_would_be_misread_is_refused(name, message):
    with pytest.raises(InputError, match=message):
        read(SHEETS / name)


def test_a_matrix_takes_its_routes_from_the_machines(heard):
    shop, _ = heard(SHEETS / "matrix.xlsx")
    assert [(m.name, m.time, m.power, m.idle_power) for m in shop.machines] == [
        (m.name, m.time, m.power, m.idle_power) for m in PLAIN.machines
    ]
    assert (shop.units, shop.lines[0].name) == (PLAIN.units, "housing")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ((SHEETS / "labelled-matrix.csv").read_text(), {}),
        (",Job 1,Job 2,Job 3\nsaw,4,2,7\ndrill,6,5,1\n", {}),
        ("machine;a;b;c\nsaw;4;2;7\ndrill;6;5;1\nTotal;10;7;8\n", {}),
        (",a,b,c\nsaw,4,2,7\ndrill,6,5,1\n", {"layout": "by-machine"}),
        ("M1,M2,Sum,Job\n4,6,10,a\n2,5,7,b\n7,1,8,c\n", {}),
    ],
)
def test_a_matrix_alone_is_a_flow_shop(saved, heard, text, options):
    shop, said = heard(saved(text), **options)
    assert [machine.time for machine in shop.machines] == [(4, 2, 7), (6, 5, 1)]
    assert "read as a flow shop" in said


def test_a_fault_in_a_matrix_names_its_cell(saved, heard):
    with pytest.raises(InputError, match=r"cell C2\): 'x' is not a number"):
        heard(saved("Job,M1,M2\na,4,x\nb,2,5\n"))


def test_an_unknown_layout_shows_how_to_map_it(saved, refusal, heard):
    text = "Ordre;Poste;Durée (h);Puissance (kW)\nA;scie;2;5\nA;tour;1,5;7\n"
    message = refusal(text)
    assert "'Ordre', 'Poste', 'Durée (h)'" in message
    assert "--column 'product=HEADING' --column 'machine=HEADING' --column 'time=HEADING'" in message
    columns = {"product": "ordre", "machine": "Poste", "time": "Durée", "power": "Puissance (kW)"}
    shop, _ = heard(saved(text), columns=columns)
    assert isinstance(shop, GeneralShop)
    assert (options_of(shop, 0), shop.units.kwh) == ([[("scie", 2)], [("tour", 1.5)]], 1)
    with pytest.raises(InputError, match="no table has a column 'Gamme'"):
        heard(saved(text), columns=columns | {"step": "Gamme"})


def test_a_list_of_operations_does_not_pass_for_a_matrix(refusal):
    assert "--column 'machine=HEADING'" in refusal("Order,Cell,Minutes,Watts\nA,saw,2,5\nB,saw,1,7\n")


def edited_ods(*edits):
    stream = io.BytesIO()
    with zipfile.ZipFile(SHEETS / "week.ods") as source, zipfile.ZipFile(stream, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, changed(content.decode(), *edits) if name == "content.xml" else content)
    return stream.getvalue()


def test_an_error_in_an_ods_cell_is_no_skipped_operation(saved, heard):
    cell = 'office:value-type="float" office:value="30" calcext:value-type="float"'
    error = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
    with pytest.raises(InputError, match=r"cell E7\): it holds an error"):
        heard(saved(edited_ods((cell, error)), "a.ods"))


def test_an_ods_cell_that_repeats_without_end(refusal):
    cell = 'office:value-type="float" office:value="30"'
    data = edited_ods((cell, f'table:number-columns-repeated="999999999" {cell}'))
    assert "too many cells" in refusal(data, "a.ods")


@pytest.mark.parametrize("name", ["week.ods", "week.xls"])
def test_a_cut_workbook(refusal, name):
    assert "not a readable" in refusal((SHEETS / name).read_bytes()[:3000], name)
