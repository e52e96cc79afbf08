"""Operations, Machines, Products and Changeovers, and what is left out."""

from datetime import date, datetime

import pytest

from remanopt.common.errors import InputError
from remanopt.instances.general import Option
from remanopt.instances.reading import read
from remanopt.instances.writing import write
from support.pumps import CSV, PUMPS, changed

CHAIN = """\
product,step,machine,time (min),power (kW),setup,mode
gear,10,saw,4,2,5,
gear,20,lathe,6,,,
gear,20,mill,9,3,1,fast
gear,20,mill,12,2,1,slow
gear,30,saw,1,2,,
"""
MACHINES = """\
machine,count,power (W),idle power,on time,on power,off time,off power,setup power
Lathe,2,7000,2,1,1,1,1,4
saw,,,1,0,0,0,0,
mill,1,,1,0,0,0,0,
"""


def with_column(heading, *cells):
    """The pumps with one more column, whose cells repeat."""
    header, *rows = CSV.splitlines()
    return "\n".join(
        [f"{header},{heading}", *(f"{row},{cells[at % len(cells)]}" for at, row in enumerate(rows))]
    )


def test_options_modes_counts_and_second_visits(book):
    shop = read(book(Operations=CHAIN, Machines=MACHINES))
    assert shop.products[0].lines["line"] == (
        (Option("saw", 4, 2, 5),),
        (
            Option("lathe 1", 6, 7),
            Option("lathe 2", 6, 7),
            Option("mill", 9, 3, 1, "fast"),
            Option("mill", 12, 2, 1, "slow"),
        ),
        (Option("saw", 1, 2),),
    )
    assert [(m.name, m.setup_power) for m in shop.machines] == [
        ("lathe 1", 4),
        ("lathe 2", 4),
        ("saw", None),
        ("mill", None),
    ]


@pytest.mark.parametrize("header", ["product,routing", "Order no.,Material", "order,product"])
def test_orders_follow_a_routing(book, header):
    orders = [
        [*header.split(","), "quantity", "release", "due", "weight", "family"],
        ["007", "gear", 3, datetime(2027, 1, 4, 8, 30), date(2027, 1, 5), 2],
        ["=2", "Gear", 1, date(2026, 12, 1), 300, None, "rush"],
    ]
    first, second = read(
        book(Operations=CHAIN, Machines=MACHINES, Orders=orders), start="2027-01-04 06:00"
    ).products
    assert (first.name, first.family, first.release, first.due, first.weight) == ("007", "gear", 150, 2520, 2)
    assert (second.name, second.family, second.release, second.due, second.weight) == (
        "=2",
        "rush",
        0,
        300,
        1,
    )
    assert first.operations[0].options == (Option("saw", 12, 2, 5),)


def test_a_piece_may_be_finer_than_the_grid_if_its_lot_is_not(saved, heard):
    text = "product,machine,time (h),power,quantity\nA,saw,0.0125,1,{}\n"
    assert heard(saved(text.format(80)))[0].products[0].operations[0].options[0].time == 1
    with pytest.raises(InputError, match=r"cell C2\), for 3 pieces: 0.0375 is finer"):
        heard(saved(text.format(3)))


def test_a_rows_unit_holds_for_its_setup_too(saved, heard):
    shop, _ = heard(saved("product,step,machine,time,setup,unit\nA,1,saw,1.5,0.25,Std\nA,2,mill,20,5,MIN\n"))
    assert [(o.time, o.setup) for each in shop.products[0].operations for o in each.options] == [
        (90, 15),
        (20, 5),
    ]


def test_changeovers_from_the_widest_row_to_the_narrowest(book):
    rows = "machine,from,to,time (h)\n,a,b,1\nlathe,a,b,0.5\nlathe 2,A,b,0\nsaw,b,a,0:10"
    shop = read(
        book(
            Operations=CHAIN,
            Machines=MACHINES,
            Products="product,routing,family\n1,gear,a\n2,gear,b",
            Changeovers=rows,
        )
    )
    assert [machine.changeovers for machine in shop.machines] == [
        {"a": {"b": 30}},
        {"a": {"b": 0}},
        {"a": {"b": 60}, "b": {"a": 10}},
        {"a": {"b": 60}},
    ]


def test_files_work_as_sheets_do_and_for_any_instance(saved, book, heard, tmp_path):
    sheets = {
        "machines": "machine,count\nlathe,2",
        "products": "product,routing,quantity,due\nX,P1,2,2027-01-05\nY,007,1,",
        "shifts": "days,from,to\nMon-Fri,06:00,14:00",
        "changeovers": "machine,from,to,time\npress,P1,007,5",
        "prices": "from,price\n06:00,0.3\n22:00,0.1",
        "settings": "start,2027-01-04 06:00\nhorizon,2027-01-06\ntime zone,Europe/Berlin",
    }
    whole = read(book(Operations=CSV, **sheets))
    files = {kind: saved(text, f"{kind}.csv") for kind, text in sheets.items()}
    assert read(saved(CSV), **files) == whole
    write(PUMPS, tmp_path / "pumps.json")
    other = read(tmp_path / "pumps.json", **files)
    assert (other.products, set(other.machines), other.prices) == (
        whole.products,
        set(whole.machines),
        whole.prices,
    )
    assert whole.horizon == 3960
    assert read(book(Operations=CSV, **sheets), horizon=1000).horizon == 1000
    assert "not read: sheet 'prices'" in heard(book(Operations=CSV, **sheets), prices=files["prices"])[1]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (with_column("weight (kg)", 5), "'weight (kg)' is left out: it holds a mass"),
        (with_column("weight", "5 kg"), "it holds a mass"),
        (with_column("weight", 5, 7, 9), "differs from row to row"),
        (with_column("weight", 5), "no product is due"),
        (with_column("weight,weight", "1,2"), "not read: column 'weight', 'weight'"),
        (with_column("count", 1, 2, 3, 4, 5), "one value for each machine"),
        (with_column("setup", "yes", "no"), "it holds text such as 'no'"),
        (with_column("due", "week 52"), "'week 52' is not a number"),
        (with_column("unit", "PC"), "'PC' is no unit of time"),
        (with_column("mode", "manual"), "no operation has a choice"),
        (with_column("family", "pumps"), "there are no setups"),
        (with_column("quantity", 0), "every quantity is 0"),
        (with_column("order", 4711), "not read: column 'order'"),
        ("rate,55\n" + CSV, "above the header: row 1"),
    ],
    ids=range(14),
)
def test_a_line_shop_opens_whatever_else_its_table_holds(saved, heard, text, warning):
    shop, said = heard(saved(text))
    assert shop == PUMPS
    assert warning in said


@pytest.mark.parametrize(
    ("sheet", "text"),
    [
        ("Shifts", "name,shift\nearly,1"),
        ("Prices", "part,price\nseal,4.5"),
        ("Machines", "machine,idle power\nlathe,99"),
        ("Products", "product,quantity\nP1,2\nP9,3"),
        ("Products", "product,colour\nvalve,red"),
        ("Settings", "font,large"),
        ("Settings", "start,early"),
        ("Notes", "call back"),
    ],
)
def test_a_line_shop_opens_whatever_else_its_workbook_holds(book, heard, sheet, text):
    shop, said = heard(book(Week=CSV, **{sheet: text}))
    assert shop == PUMPS
    assert f"'{sheet}'" in said


def test_anything_can_be_ignored(book, heard):
    path = book(Week=with_column("Qty", 2), Machines="machine,count\nlathe,2", Notes="call back")
    assert read(path, ignore=["qty", "Machines", "notes"]) == PUMPS
    assert read(path, ignore=["quantity", "count", "notes"]) == PUMPS
    assert "--ignore 'colour': there is no such" in heard(path, ignore="colour")[1]


@pytest.mark.parametrize(
    ("sheet", "text", "message"),
    [
        (
            "Products",
            "product,quantity\nP1,2\nP9,3",
            "(cell A3): there is no product among the operations called 'P9'",
        ),
        ("Products", "product,quantity\nP1,2\nP1,3", "'P1' is repeated from row 2"),
        ("Products", "product,quantity\nP1,-2", "(cell B2): a quantity lies between"),
        ("Products", "product,due\nP1,02/03/2027", "ambiguous"),
        ("Products", "product,due\nP1,20270105", "looks like a date"),
        ("Products", "product,due\nP1,14:00", "names no day"),
        ("Machines", "machine,count\nlathe,1.5", "a count is a whole number"),
        ("Machines", "machine,idle power\nlathe,99", "99 here, but 2.2 among the operations"),
        ("Machines", "machine,idle power (kWh)\nlathe,1", "unit of energy"),
        ("Shifts", "days,from,to\nMon-Fry,6,14", "(cell A2): expected days"),
        ("Shifts", "days,from,to\nMon,6,", "(cell C2): expected a time of day"),
        ("Shifts", "machine,from,to\nlath,6,14", "did you mean 'lathe'?"),
        ("Breaks", "from,to\n12:00,12:30", "split the shift"),
        ("Changeovers", "from,to,time\nP1,007,5\nP1,007,6", "takes 6 here, but 5 in row 2"),
    ],
)
def test_once_dates_are_asked_for_a_fault_is_an_error(book, sheet, text, message):
    with pytest.raises(InputError) as caught:
        read(book(Week=CSV, **{sheet: text}), start="2027-01-04")
    assert message in str(caught.value)
    assert "--ignore" in str(caught.value)


@pytest.mark.parametrize("kind", ["machines", "products", "shifts", "changeovers", "prices", "settings"])
def test_a_file_that_is_asked_for_is_never_left_out(saved, kind):
    with pytest.raises(InputError, match=r"other\.csv"):
        read(saved(CSV), start="2027-01-04", **{kind: saved("machine,product,from\nx,y,1\n", "other.csv")})


def test_a_misspelt_line_is_noticed(saved, heard, refusal):
    _, said = heard(saved(changed(CSV, ("P1,housing,2", "P1,housng,2"))))
    assert "'housng' is read as a line of its own" in said
    assert "did you mean 'line'?" in refusal(changed(CSV, (",line,", ",lines,")))
