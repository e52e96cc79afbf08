import io
import zipfile
from datetime import date, time, timedelta

import openpyxl
import pytest

from remanopt.common.errors import RemanoptWarning
from remanopt.instances.reading import read
from support.pumps import CSV, PUMPS, changed

SHEET = "xl/worksheets/sheet1.xml"


def workbook(formats=None, **cells):
    """The pumps with numbers as numbers, and some cells replaced."""
    book = openpyxl.Workbook()
    header, *rows = (line.split(",") for line in CSV.splitlines())
    book.active.append(header)
    for row in rows:
        book.active.append([*row[:4], *(float(cell) if cell else None for cell in row[4:])])
    for address, value in cells.items():
        book.active[address] = value
    for address, code in (formats or {}).items():
        book.active[address].number_format = code
    return book


def packed(book, edits=None):
    """The workbook's file, with edits to its parts for what openpyxl does not write. A text is a new part."""
    plain, edited = io.BytesIO(), io.BytesIO()
    book.save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(edited, "w", zipfile.ZIP_DEFLATED) as target:
        parts = {name: source.read(name).decode() for name in source.namelist()}
        for name, edit in (edits or {}).items():
            parts[name] = edit if isinstance(edit, str) else changed(parts[name], *edit)
        for name, text in parts.items():
            target.writestr(name, text)
    return edited.getvalue()


def with_formula(value):
    book = workbook(E6="=45*2")
    return packed(book, {SHEET: [("45*2</f><v />", f"45*2</f><v>{value}</v>")]})


@pytest.mark.parametrize(
    "cells",
    [
        {},
        {"E6": " 90 ", "E3": "7,5", "F8": 0.1 + 0.2},
        {"E6": time(1, 30), "E3": timedelta(minutes=7.5), "J3": "0:00:30"},
        {"E6": 1.5 / 24, "formats": {"E6": "[$-409]h:mm AM/PM"}},
        {"E6": 1.5 / 24, "formats": {"E6": "[m]"}},
        {"A6": 7, "A7": 7, "formats": {"A6": "000", "A7": "000"}},
        {"E6": 1.5 / 24, "formats": {"E6": "[H]"}},
    ],
    ids=["plain", "text", "times", "clock format", "elapsed format", "padded name", "upper case"],
)
def test_every_form_gives_the_same_shop(saved, cells):
    assert read(saved(packed(workbook(**cells)), "pumps.xlsx")) == PUMPS


def test_notes_beside_the_table_are_named(saved):
    book = workbook(M3="=1/0", N4=date(2024, 5, 1), O5="#REF!")
    with pytest.warns(RemanoptWarning, match=r"not read: column M \(no heading\), N .*, O "):
        assert read(saved(packed(book), "pumps.xlsx")) == PUMPS


def test_a_time_cell_may_pass_a_day(saved):
    book = workbook(E6=1.25, formats={"E6": "h:mm"})
    assert read(saved(packed(book), "a.xlsx")).disassembly.time == (12, 1800)


def test_times_stored_as_iso_text(saved):
    book = workbook(E6=time(1, 30))
    book.iso_dates = True
    assert read(saved(packed(book), "pumps.xlsx")) == PUMPS


def test_a_formula_gives_its_stored_value(saved):
    assert read(saved(with_formula(90), "pumps.xlsx")) == PUMPS


@pytest.mark.parametrize("stored", ["", "0"])
def test_a_formula_that_was_never_computed_is_no_skipped_operation(refusal, stored):
    assert "(cell E6): its formula has no stored value" in refusal(with_formula(stored), "a.xlsx")


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (date(2024, 5, 1), "made a date of it"),
        ("#DIV/0!", "holds the error"),
        (True, "'TRUE' is not a number"),
    ],
)
def test_a_cell_that_is_no_number(refusal, value, cause):
    message = refusal(packed(workbook(E6=value)), "a.xlsx")
    assert "sheet 'Sheet', row 6, time (cell E6)" in message
    assert cause in message


def test_merged_cells_hold_for_all_their_rows(saved):
    book = workbook()
    for cells in ("A2:A5", "A6:A8", "B3:B4"):
        book.active.merge_cells(cells)
    assert read(saved(packed(book), "pumps.xlsx")) == PUMPS


def test_shared_texts_with_formatting_and_phonetic_guides(saved):
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    edits = {
        SHEET: [('t="inlineStr"><is><t>lathe</t></is>', 't="s"><v>1</v>')],
        "xl/texts.xml": "<x:sst xmlns:x='x'><x:si/><x:si><x:r><x:t>la</x:t></x:r>"
        "<x:r><x:t>the_x000D_</x:t></x:r><x:rPh><x:t>guide</x:t></x:rPh></x:si></x:sst>",
        "[Content_Types].xml": [
            ("<Default ", f'<Override PartName="/xl/texts.xml" ContentType="{kind}"/><Default ')
        ],
    }
    assert read(saved(packed(workbook(), edits), "pumps.xlsx")) == PUMPS


def test_the_table_is_found_behind_a_cover_sheet_and_titles(saved):
    book = workbook()
    book.active.move_range("A1:K8", rows=3, cols=2)
    book.active["A1"] = "Week 7"
    book.copy_worksheet(book.active).sheet_state = "hidden"
    book.create_sheet("Cover", 0).append(["product", "owner"])
    with pytest.warns(RemanoptWarning, match=r"not read: sheet 'Cover', 'Sheet Copy' \(hidden\)"):
        assert read(saved(packed(book), "pumps.xlsx")) == PUMPS


def test_of_two_tables_one_must_be_picked(saved, refusal):
    book = workbook()
    other = book.copy_worksheet(book.active)
    other.title, other["E2"] = "June", 13
    assert "--pick" in refusal(packed(book), "a.xlsx")
    for pick in ("june", 2):
        with pytest.warns(RemanoptWarning, match="not read: sheet 'Sheet'"):
            assert read(saved(packed(book), "a.xlsx"), pick=pick).disassembly.time == (13, 90)


def test_what_is_no_workbook(refusal):
    assert "not a readable xlsx" in refusal(packed(workbook())[:-200], "a.xlsx")
    assert "not a readable xlsx" in refusal(packed(workbook(), {SHEET: [("</sheetData>", "")]}), "a.xlsx")
    entities = {SHEET: [("<worksheet", '<!DOCTYPE w [<!ENTITY a "b">]><worksheet')]}
    assert "document type" in refusal(packed(workbook(), entities), "a.xlsx")
    assert "with a password" in refusal(b"\xd0\xcf\x11\xe0" + bytes(100), "a.xls")
