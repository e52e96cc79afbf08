import openpyxl
import pytest

from remanopt.common.errors import InputError, RemanoptWarning
from remanopt.common.tables.table import read_table, write_table

FRONT = ("makespan", "energy")
TEXTS = ["=1+1", "+1", "-1", "@a", "'a", "<script>", "a b/c", "007", "#N/A", 'a" ,b', "_x0041_", "a\nb", "泵"]


def front(path):
    table = read_table(path, [FRONT, ("order",)], bare=FRONT)
    return [(row.number("makespan"), row.number("energy")) for row in table.rows]


@pytest.mark.parametrize(
    "text",
    [
        "Energy (kWh),Makespan\n20.5,10\n15,12\n",
        ",makespan,energy\n0,10,20.5\n1,12,15\n",
        "10,20.5\n12,15",
        "10;20,5\n12;15",
        "10 20,5\n12 15",
        "# run 1\n  10   20.5 \n  12   15\n",
        "# energy makespan\n2.050000000000000000e+01 1.0e+01\n1.5e+01 1.2e+01\n",
    ],
)
def test_fronts_as_programs_write_them(saved, text):
    assert front(saved(text)) == [(10, 20.5), (12, 15)]


def test_an_empty_file_is_a_bare_table_without_rows(saved):
    assert front(saved("\n")) == []


@pytest.mark.parametrize("first", ["1,nan", "1,"])
def test_a_bad_cell_in_the_first_bare_row_is_named(saved, first):
    with pytest.raises(InputError, match="cell B1"):
        front(saved(f"{first}\n2,3\n"))


def test_unknown_headings_over_two_columns_are_not_passed_over_silently(saved):
    with pytest.warns(RemanoptWarning, match="read as makespan, energy"):
        assert front(saved("f1,f2\n1,2\n")) == [(1, 2)]


@pytest.mark.parametrize("text", ["1,2,3\n", "1,2\n1,2,3\n", "energy,cmax\n1,2\n"])
def test_other_columns_are_not_taken_for_a_front(saved, text):
    with pytest.raises(InputError, match=r"header|more cells"):
        front(saved(text))


@pytest.mark.parametrize("text", ['order\n"#2,#1"\n', "order\n#2,#1\n", ',order\n0,"#2,#1"\n'])
def test_a_column_of_orders(saved, text):
    assert [row.text("order") for row in read_table(saved(text), [FRONT, ("order",)]).rows] == ["#2,#1"]


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx"])
def test_text_stays_text(tmp_path, suffix):
    path = tmp_path / f"a.{suffix}"
    write_table(path, {"first": [("name", "value"), *((text, -1.5) for text in TEXTS)], "second": [("x",)]})
    rows = read_table(path, [("name", "value")]).rows
    assert [(row.text("name"), row.number("value")) for row in rows] == [(text, -1.5) for text in TEXTS]


def test_a_spreadsheet_sees_no_formula(tmp_path):
    sheets = {"a": [("=head", "value"), ("=1+1", -2.0), ("#N/A", None)]}
    write_table(tmp_path / "a.csv", sheets)
    assert (tmp_path / "a.csv").read_text() == "'=head,value\n'=1+1,-2\n#N/A,\n"
    write_table(tmp_path / "a.xlsx", sheets)
    cells = openpyxl.load_workbook(tmp_path / "a.xlsx").active["A"]
    assert [(cell.value, cell.data_type) for cell in cells] == [("=head", "s"), ("=1+1", "s"), ("#N/A", "s")]
