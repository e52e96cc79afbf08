import json
from datetime import datetime
from pathlib import Path

import pytest

import remanopt
from remanopt import GeneralMachine, GeneralShop, InputError, Option, Product, Units
from remanopt.instances.formats.json_format import to_dict
from support.general import random_general_shop
from support.pumps import changed

STORED = Path(__file__).parents[2] / "data" / "formats" / "format-2.json"
TEXT = STORED.read_text()
GEARBOXES = GeneralShop(
    "gearboxes",
    [
        GeneralMachine("bench", 0.5),
        GeneralMachine("lathe 1", 2.2, 5, 4, 1, 1, 3, {"A": {"B": 10}}, [(60, 90)]),
        GeneralMachine("lathe 2"),
    ],
    [
        Product(
            "P1",
            [[Option("bench", 12, 1)]],
            {
                "shaft": [[Option("lathe 1", 30, 9, 5, "fast"), Option("lathe 1", 45, 5, 5, "slow")]],
                "housing": [[Option("lathe 2", 20.5, 7)]],
            },
            [[Option("bench", 8, 1)]],
            family="A",
            release=5,
            due=90,
            weight=2,
        ),
        Product("007", lines={"shaft": [[Option("lathe 1", 25, 8)]]}, family="B"),
    ],
    Units("min", "kW"),
    datetime.fromisoformat("2027-01-04T06:00:00+01:00"),
    600,
    [(0, 0.21), (120, -0.01234)],
    "Europe/Berlin",
)


def test_the_stored_format_2_file_reads_and_is_what_is_written():
    assert remanopt.read(STORED) == GEARBOXES
    assert to_dict(GEARBOXES) == json.loads(TEXT)


@pytest.mark.parametrize("seed", range(10))
def test_a_written_shop_comes_back_with_its_operations_in_order(seed, tmp_path):
    shop = random_general_shop(seed, 3, 4)
    remanopt.write(shop, tmp_path / "shop.json")
    again = remanopt.read(tmp_path / "shop.json")
    assert again == shop
    assert [each.operations for each in again.products] == [each.operations for each in shop.products]


def test_a_time_step_rounds_every_duration_up_and_no_date():
    shop = remanopt.read(STORED, time_step=4)
    assert shop.products[0].lines["shaft"][0][0] == Option("lathe 1", 32, 9, 8, "fast")
    lathe = shop.machines[1]
    assert (lathe.on_time, lathe.changeovers["A"]["B"], lathe.breaks) == (8, 12, ((60, 90),))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"time": 12', '"time": 0', "product 'P1', disassembly[0][0]: time: it must be above 0"),
        ('"time": 12, "power": 1', '"time": 12', "the key 'power' is missing"),
        ('"time": 12', '"time": "12"', "expected a number"),
        ('"machine": "lathe 2"', '"machine": "lathe 3"', "housing, step 1: there is no machine 'lathe 3'"),
        ('"mode": "slow"', '"mode": "fast"', "need different mode names"),
        ('[[{"machine": "bench", "time": 8, "power": 1}]]', "[[]]", "at least one option"),
        ('[[{"machine": "bench", "time": 8, "power": 1}]]', '[{"time": 8}]', "is a list of options"),
        ('"release"', '"relase"', "did you mean 'release'?"),
        ('"release": 5', '"release": -5', "negative"),
        ('"name": "007"', '"name": "P1"', "'P1'"),
        ("[[60, 90]]", "[[90, 60]]", "a break must end after it begins"),
        ('"horizon": 600,', "", "needs a horizon"),
        ("[120, -0.01234]", "[0, 1]", "the times must rise"),
        ("2027-01-04T06", "Monday T06", "start: expected a date"),
        ("Europe/Berlin", "Europe/Atlantis", "there is no time zone"),
        ('"format": 2', '"format": 3', "upgrade"),
    ],
)
def test_a_fault_is_named_with_its_file_and_place(saved, old, new, message):
    with pytest.raises(InputError, match=r"shop\.json") as error:
        remanopt.read(saved(changed(TEXT, (old, new)), "shop.json"))
    assert message in str(error.value)
