import re
from dataclasses import replace

import pytest

from remanopt.common.errors import RemanoptWarning
from remanopt.instances.fingerprint import fingerprint
from remanopt.instances.reading import read
from support.pumps import CSV, PUMPS, changed

HEADER, *ROWS = CSV.splitlines()


def each_row(change):
    return "".join(",".join(change(line.split(","))) + "\n" for line in CSV.splitlines())


WITHOUT_STEPS = each_row(lambda cells: cells[:2] + cells[3:])
FORMS = {
    "clean": CSV,
    "CRLF": CSV.replace("\n", "\r\n"),
    "CR": CSV.replace("\n", "\r"),
    "tabs": CSV.replace(",", "\t"),
    "semicolons": CSV.replace(",", ";"),
    "decimal commas": "sep=;\n" + CSV.replace(",", ";").replace(".", ","),
    "quoted decimal commas": each_row(lambda cells: [f'"{cell.replace(".", ",")}"' for cell in cells]),
    "spaces": each_row(lambda cells: [f" {cell}\xa0" for cell in cells]),
    "spaces around quotes": each_row(lambda cells: [f' "{cell}" ' for cell in cells]),
    "letter case": changed(CSV, (HEADER, HEADER.upper().replace("_", " ")), ("disassembly", "Disassembly")),
    "columns reversed": each_row(lambda cells: cells[::-1]),
    "units without brackets": changed(CSV, (" (min)", " in min"), (" (kW)", "/kW")),
    "titles and empty rows": 'Pumps; week 7\n"Product, machine and time",,\n,,\n' + CSV.replace("\n", "\n\n"),
    "comments": changed(CSV, ("007,dis", "# the second, larger one\n007,dis")),
    "repeated header": changed(CSV, ("007,dis", f"{HEADER}\n007,dis")),
    "rows in any order": "\n".join([HEADER, *(ROWS[index] for index in (3, 5, 6, 2, 4, 1, 0))]),
    "steps in tens": changed(CSV, ("housing,1", "housing,90"), ("housing,2", "housing,100"), ("y,1", "y,-")),
    "short rows": changed(CSV, (",,,,,", "")),
    "constants repeated": changed(CSV, ("25,7.5,,,,,", "25,7.5,2.20,5,4,1,3")),
    "time 0": CSV + "007,housing,1,washer,0,,,,,,\n",
    "clock times": changed(CSV, (",90,", ",1:30,"), ("washer,7.5", "washer,0:07:30")),
    "units in cells": changed(CSV, (",90,2.5", ",1.5 h,2500W")),
    "other units": changed(
        CSV, ("off_time", "off_time [s]"), ("0.5,2", "30,2"), (",1,3\n", ",60,3\n"), (",1,1\n", ",60,1\n")
    ),
    "units row": changed(CSV, (" (min)", ""), (" (kW)", ""), ("off_power\n", "off_power\n,,,,min,[kW],kW\n")),
    "float noise": changed(CSV, ("0.3", "0.30000000000000004")),
    "number styles": changed(CSV, (",90,2.5", ",9E+01,+2.500"), (",12,", ",\uff11\uff12,")),
    "guarded text": changed(CSV, ("007,dis", "'007,dis"), ("007,hou", '="007",hou')),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_shop(saved, form):
    assert read(saved(FORMS[form])) == PUMPS


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_unicode_text_from_a_spreadsheet(saved, encoding):
    text = changed(CSV, ("P1", "齿轮箱 é"), (",", "\t"))
    assert read(saved(text.encode(encoding), "pumps.txt")) == replace(PUMPS, products=("齿轮箱 é", "007"))


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("Windows-1252", name) for name in ("Größe", "Gehäuse", "café", "Ölpumpe", "revisão", "peças – 5 €")]
    + [("GB18030", name) for name in ("齿轮箱", "泵", "A型", "减速器2号", "pump泵体")],
)
def test_a_legacy_encoding_is_recognised_and_said(saved, encoding, name):
    with pytest.warns(RemanoptWarning, match=f"read as {encoding}"):
        assert read(saved(changed(CSV, ("P1", name)).encode(encoding))).products == (name, "007")


def test_any_other_encoding_can_be_named(saved):
    assert read(saved(changed(CSV, ("P1", "Шлиц")).encode("cp1251")), encoding="cp1251").products[0] == "Шлиц"


def test_a_stray_byte_does_not_garble_a_utf8_file(refusal):
    data = changed(CSV, ("P1", "Größe")).encode().replace(b"007,hou", b"\xe9007,hou")
    assert "line 7: not valid UTF-8" in refusal(data)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (WITHOUT_STEPS, "'housing': 'washer' → 'lathe'"),
        (CSV + "007,housing,1,washer,,,,,,,\n", "skipped operation: cell E9"),
        (changed(CSV, ("bench,12,3,1,0", "bench,12,3,1,")), "no row gives on_time for machine 'bench'"),
        (changed(CSV, ("P1,disassembly", "p1,disassembly")), "one product: 'p1' and 'P1'"),
        (changed(CSV, ("007,housing,2,lathe", "007,housing,2,Lathe")), "one machine: 'lathe' and 'Lathe'"),
        (changed(CSV, ("007,housing", "007,HOUSING")), "one line: 'housing' and 'HOUSING'"),
        (CSV + "Total,,,,199.5\nAs of May\n", "row 9 ('Total'), 10 ('As of May')"),
        (CSV + "P1 Total,,,,64.5\n007,,,,135\n,,,Summe,199.5\n", "9 ('P1 Total'), 10 ('007'), 11 ('Summe')"),
        (changed(CSV, ("007,housing", ",housing")), "an empty product is read as the one above it: row 7"),
        (each_row(lambda cells: ["", "note", *cells, "", "note"]), "not read: column 'note', 'note'"),
    ],
    ids=range(10),
)
def test_what_is_inferred_is_said(saved, text, warning):
    with pytest.warns(RemanoptWarning, match=re.escape(warning)):
        assert read(saved(text)) == PUMPS


def test_routes_are_inferred_from_all_products_not_the_first(saved):
    header, *rows = WITHOUT_STEPS.splitlines()
    with pytest.warns(RemanoptWarning, match="'washer' → 'lathe'"):
        shop = read(saved("\n".join([header, *rows[4:], *rows[:4]])))
    assert shop.products == ("007", "P1")
    assert fingerprint(shop, any_order=True) == fingerprint(PUMPS, any_order=True)


def test_a_misspelt_product_does_not_pass_unnoticed(saved):
    with pytest.warns(RemanoptWarning, match="product 'Pl' has no row for"):
        assert read(saved(changed(CSV, ("P1,housing,2", "Pl,housing,2")))).products == ("P1", "Pl", "007")


def test_machine_columns_may_be_left_out(saved):
    with pytest.warns(RemanoptWarning, match="no column on_time, on_power, off_time, off_power"):
        assert read(saved(each_row(lambda cells: cells[:7]))).assembly.on_time == 0


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",90,", ",-90,", "row 6, time (cell E6), in min: -90 is negative"),
        (",90,", ",ninety,", "(cell E6): 'ninety' is not a number"),
        (",90,", ",nan,", "not a finite number"),
        (",90,", ",1e999,", "finite number"),
        (",90,", ",9²,", "not a number"),
        (",90,", ",1:75,", "not a duration"),
        (",90,", ",0:00:20,", "(cell E6), in min: 0.333333333333 is finer than the grid"),
        (",90,", ',"1,200",', "'1,200' is ambiguous: write 1200"),
        (",90,", ",90 kW,", "cannot convert 'kW' to 'min'"),
        (",90,2.5", ",90,", "power (cell F6): the cell is empty"),
        ("washer,7.5", "washer,7,5", "row 3: it has more cells"),
        ("P1,disassembly", ",disassembly", "product (cell A2): the name is empty"),
        ("007,housing", '"007,housing', "row 7: a quotation mark is not closed"),
        ("25,7.5,", "25,7.5,2.3", "'lathe' disagree: 2.3 here, but 2.2 in cell G4"),
        ("007,housing,2,lathe", "P1,housing,2,lathe", "row 7: product 'P1' on machine 'lathe' is repeated"),
        ("007,housing,2", "007,housing,1.5", "a step is a whole number"),
        ("1,washer", ",washer", "product 'P1' needs a step on 'washer'"),
        ("power (kW)", "power (kWh)", "column power: kWh is a unit of energy"),
        (",disassembly", ",dissasembly", "is it misspelt as 'dissasembly'?"),
        ("machine,", "machin,", "no column 'machine'; is 'machin' meant as 'machine'?"),
        ("idle_power", "idel_power", "unknown column 'idel_power'; did you mean 'idle_power'?"),
        ("off_time", "on_time", "columns H and J are both 'on_time'"),
        ("on_time", "on_time (shifts)", "column on_time: cannot convert 'shifts' to 'min'"),
        ("time (min),power (kW),idle_power,on_time", "time,power,idle_power,on_time (s)", "time has no unit"),
    ],
)
def test_a_fault_is_named_with_its_cell(refusal, old, new, message):
    assert message in refusal(changed(CSV, (old, new)))


def test_a_clock_time_needs_a_unit(refusal):
    assert "needs a stated unit" in refusal(changed(CSV, (" (min)", ""), (",90,", ",1:30,")))


def test_the_other_numbers_tell_a_decimal_mark_from_a_thousands_mark(saved, refusal):
    semicolons = CSV.replace(",", ";")
    commas = semicolons.replace(".", ",")
    assert read(saved(changed(commas, (";90;", ";1,125;")))).disassembly.time == (12, 1.125)
    assert read(saved(changed(commas, (";90;", ";1.200,5;")))).disassembly.time == (12, 1200.5)
    assert read(saved(changed(semicolons, (";90;", ";1.125;")))).disassembly.time == (12, 1.125)
    assert "ambiguous" in refusal(changed(commas, (";90;", ";1.200;")))
    assert "ambiguous" in refusal(changed(re.sub(r",\d", "", commas), (";90;", ";1.200;")))


def test_rows_that_contradict_each_others_order_are_each_products_own_route(saved):
    with pytest.warns(RemanoptWarning, match="'007', 'housing': 'lathe' → 'washer'"):
        shop = read(saved(WITHOUT_STEPS + "007,housing,washer,1,1\n"))
    assert [options[0].machine for options in shop.products[1].lines["housing"]] == ["lathe", "washer"]


def test_a_time_step_mends_a_value_that_is_too_fine(saved):
    shop = read(saved(changed(CSV, (",90,", ",0:00:20,"))), time_step=0.1)
    assert shop.disassembly.time == (12, 0.4)


def test_all_faults_come_at_once_up_to_a_screenful(refusal):
    message = refusal(changed(CSV, (",90,", ",x,"), (",16,", ",-1,"), ("press,20", ",20")))
    assert re.findall(r"cell (\w+)", message) == ["F3", "E6", "D8"]
    many = refusal(CSV + "".join(f"Q{number},assembly,1,press,x,1\n" for number in range(100)))
    assert "more than 20 faults" in many
    assert len(many.splitlines()) == 21


@pytest.mark.parametrize(("text", "cause"), [("", "empty"), (HEADER, "no rows"), ("a,b\n1,2", "no header")])
def test_no_table(refusal, text, cause):
    assert cause in refusal(text)
