"""Writing a general shop as tables, and reading it back."""

import re
import warnings
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta, timezone

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from remanopt.cli.main import run
from remanopt.common.errors import InputError, RemanoptWarning
from remanopt.instances.general import GeneralMachine, GeneralShop, Option, Product
from remanopt.instances.reading import read
from remanopt.instances.shop import Units
from remanopt.instances.tables.vocabulary import SHEETS
from remanopt.instances.writing import write
from support.general import random_general_shop

STARTS = [
    {},
    {"start": datetime(2027, 1, 4, 6)},
    {"start": datetime(2027, 1, 4, 6, 0, 30, tzinfo=timezone(timedelta(hours=-5)))},
    {"start": datetime(2027, 10, 30, 23, tzinfo=timezone(timedelta(hours=2))), "time_zone": "Europe/Berlin"},
    {"start": datetime(2027, 3, 27, 22, tzinfo=timezone(timedelta(hours=1))), "time_zone": "Europe/Berlin"},
]


def without_empty_entries(shop):
    """A line without operations, and a family without changeovers, say nothing and get no row."""

    def filled(entries):
        return {name: entry for name, entry in entries.items() if entry}

    machines = [replace(machine, changeovers=filled(machine.changeovers)) for machine in shop.machines]
    return replace(
        shop, machines=machines, products=[replace(p, lines=filled(p.lines)) for p in shop.products]
    )


def written_and_read(shop, path):
    write(shop, path)
    with warnings.catch_warnings(action="ignore", category=RemanoptWarning):
        return read(path)


@pytest.mark.parametrize(("suffix", "seeds"), [("csv", range(60)), ("xlsx", range(60, 70))])
def test_nothing_is_lost(tmp_path, suffix, seeds):
    for seed in seeds:
        units = Units(["h", "d", "min", None][seed % 4], "kW")
        shop = replace(random_general_shop(seed, products=3), units=units, **STARTS[seed % 5])
        assert written_and_read(shop, tmp_path / f"{seed}.{suffix}") == without_empty_entries(shop)


@pytest.mark.parametrize("suffix", ["tsv", "xlsx"])
def test_names_stay_text(tmp_path, suffix):
    names = ["=1+1", "007", "7", "-", "# a", "a", "A", "1:30", "2027-01-04", "@x", "a 1", "product", "Total"]
    night = [(day * 24 + 16, day * 24 + 24) for day in range(3)]
    machines = [
        GeneralMachine(name, changeovers={name: {"A": 1}}, breaks=night[at % 2 :])
        for at, name in enumerate(names)
    ]
    products = [
        Product(name, lines={name: [[Option(name, 1, 1, 1, name)]] * (1 + at % 2)}, family=names[at - 1])
        for at, name in enumerate(names)
    ]
    products[6] = replace(products[6], lines={"b": products[6].lines["A"]})
    shop = GeneralShop("=2", machines, products, Units("h"), datetime(2027, 1, 4, 6), 72)
    assert written_and_read(shop, tmp_path / f"a.{suffix}") == shop
    if suffix == "xlsx":
        book = openpyxl.load_workbook(tmp_path / "a.xlsx")
        assert not [cell for sheet in book for row in sheet.rows for cell in row if cell.data_type == "f"]


def test_the_template_is_a_planners_workbook_that_explains_itself(tmp_path):
    assert run(["convert", "example-week", "-o", str(tmp_path / "week.xlsx")]) == 0
    shop = read(tmp_path / "week.xlsx")
    assert shop == read("example-week")
    assert "invented" in shop.name
    sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "week.xlsx")}
    assert [tuple(map(str, row[1:])) for row in sheets["Shifts"][1:]] == [
        ("Mon-Fri", "06:00:00", "14:00:00"),
        ("Mon-Fri", "14:15:00", "22:00:00"),
    ]
    assert sheets["Products"][1][:5] == ("A-101", "gearbox", 4, None, datetime(2027, 1, 11, 18))
    assert (sheets["Operations"][1][4], len(sheets["Prices"]), sheets["Machines"][4][:2]) == (
        20,
        7,
        ("lathe", 2),
    )
    assert {row[0].lower() for row in sheets["guide"] if row[0]} >= {"operations", *SHEETS}


def test_the_flags_reach_the_reader(saved, tmp_path):
    table = saved("Lot,Cell,time (min),power,Qty\nA,saw,2,5,9\n")
    flags = [
        "--column",
        "product=Lot",
        "--column",
        "machine=Cell",
        "--ignore",
        "qty",
        "--start",
        "2027-01-04",
    ]
    assert run(["convert", str(table), *flags, "--horizon", "2h", "-o", str(tmp_path / "a.json")]) == 0
    shop = read(tmp_path / "a.json")
    assert (shop.horizon, shop.products[0].operations[0].options) == (120, (Option("saw", 2, 5),))
    assert run(["convert", str(table), "--column", "Cell", "-o", str(tmp_path / "b.json")]) == 2


def test_files_beside_a_csv_file_are_needed_and_never_a_strangers(saved, tmp_path):
    shop = read("example-week")
    download = saved("from,price\n0,1\n", "week.prices.csv")
    with pytest.raises(InputError, match="would be overwritten"):
        write(shop, tmp_path / "week.csv")
    assert list(tmp_path.iterdir()) == [download]
    download.unlink()
    write(shop, tmp_path / "week.csv")
    assert written_and_read(replace(shop, prices=()), tmp_path / "week.csv").prices == ()
    (tmp_path / "week.shifts.csv").unlink()
    with pytest.raises(InputError, match=r"week\.shifts\.csv: no such file"):
        read(tmp_path / "week.csv")


SAMPLES = {
    "source": "product,line,step,machine,time (min),power (kW),setup,mode,time unit\n"
    "A,disassembly,1,saw,2,1,1,,h\nA,assembly,1,saw,2,1,,x,min\n",
    "machines": "machine,count,power,on_time\nsaw,2,1,5\n",
    "products": "product,routing,quantity,release,due,weight\n1,A,2,30,2027-01-05 12:00,2\n",
    "shifts": "machine,days,from,to\n,Mon-Fri,06:00,14:00\nsaw 1,2027-01-05,,\n",
    "breaks": "machine,from,to\nsaw,2027-01-04 08:00,500\n",
    "changeovers": "machine,from,to,time\nsaw,A,A,5\n",
    "prices": "from,to,price (EUR/MWh)\n2027-01-04 00:00,2027-01-05 00:00,50\n"
    "2027-01-05 00:00,2027-01-09 00:00,-3\n",
    "settings": "start,time zone,horizon\n2027-01-04 06:00,Europe/Berlin,\n",
}
TOKENS = [
    "",
    "0",
    "-1",
    "1e9",
    "1e999",
    "0.0001",
    "x",
    ",",
    "\n",
    "-",
    "24:00",
    "9999-12-31",
    "0001-01-01",
    "2027-01-04T06:00Z",
    "²",
    "from",
    "Total",
    "1 d",
]


@settings(max_examples=80)
@given(data=st.data())
def test_any_sheet_gives_a_shop_or_the_toolkits_own_error(tmp_path, data):
    kind = data.draw(st.sampled_from(list(SAMPLES)))
    pieces = re.split(r"([,\n])", SAMPLES[kind])
    for _ in range(data.draw(st.integers(1, 2))):
        pieces[2 * data.draw(st.integers(0, len(pieces) // 2))] = data.draw(st.sampled_from(TOKENS))
    for name, text in (SAMPLES | {kind: "".join(pieces)}).items():
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
    with warnings.catch_warnings(action="ignore", category=RemanoptWarning), suppress(InputError):
        assert read(**{name: tmp_path / f"{name}.csv" for name in SAMPLES}).products
