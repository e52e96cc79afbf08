import pytest

from remanopt.common.errors import InputError, RemanoptWarning
from remanopt.instances.formats.taillard import BEST_KNOWN
from remanopt.instances.reading import read
from support.pumps import JSON

TIMES = [(1, 2), (3, 4), (5, 0)]
TAILLARD = (
    "number of jobs, number of machines, initial seed, upper bound and lower bound :\r\n"
    "    2    3   873654221   12   10\r\nprocessing times :\r\n  1  2\r\n  3  4\r\n  5  0\r\n"
)
PAIRS = "2  3\n 0 1  1 3  2 5\n 0 2  1 4  2 0\n"
LIBRARY = (
    "This file has 2 instances, from\n  Some Journal 12, 333-351.\n +++++\n\n instance tiny1\n +++++\n"
    " A 1x2 instance (number 1)\n 1 2\n 0 7 1 8\n +++++\n\n instance Tiny2\n +++++\n A 2x3 instance\n"
    f"{PAIRS}\n +++ END OF DATA +++"
)


def times(shop):
    return [machine.time for machine in shop.machines]


@pytest.mark.parametrize(
    "text",
    [
        TAILLARD,
        PAIRS,
        "2 3\n1 1 2 3 3 5\n1 2 2 4 3 0",
        "# by machine\n2 3\n1 2\n3 4\n5 0",
        "2\n3\n1\t3\t5\t\n2\t4\t0\t\n",
    ],
    ids=["Taillard", "VRF", "pairs from 1", "by machine", "by job"],
)
def test_every_layout(saved, text):
    shop = read(saved(text, "tiny.txt"))
    assert times(shop) == TIMES
    assert (shop.name, len(shop.lines), shop.grid.floor) == ("tiny", 1, 0)


@pytest.mark.parametrize(
    ("text", "pick", "name"),
    [
        (LIBRARY, "tiny2", "Tiny2"),
        (LIBRARY, 2, "Tiny2"),
        (TAILLARD.replace("5  0", "9 9") + TAILLARD, "2", "a-2"),
    ],
    ids=["by name", "by number", "unnamed"],
)
def test_pick(saved, text, pick, name):
    shop = read(saved(text, "a.txt"), pick=pick)
    assert (shop.name, times(shop)) == (name, TIMES)


def test_a_pick_must_be_there_and_right(refusal):
    assert "holds 2 instances; choose one with --pick" in refusal(LIBRARY, "a.txt")
    assert "'tiny1', 'Tiny2'" in refusal(LIBRARY, "a.txt", pick=0)
    assert "no instance 2" in refusal(JSON, "a.json", pick=2)


@pytest.mark.parametrize(("sizes", "expected"), [("2 2", [(1, 2), (3, 4)]), ("2\n2", [(1, 3), (2, 4)])])
def test_the_layout_of_a_square_matrix_is_said(saved, sizes, expected):
    with pytest.warns(RemanoptWarning, match="square"):
        assert times(read(saved(f"{sizes}\n1 2\n3 4", "a.txt"))) == expected


def test_one_machine(saved):
    assert times(read(saved("2 1\n4 5", "a.txt"))) == [(4, 5), (0, 0)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2 3\n1 2\n3\n5 6", "line 3: it has 1 numbers, but other rows have 2"),
        ("2 3\n1 2\n3 4", "4 numbers follow in 2 rows"),
        ("2 3\n1 2\n3 4o\n5 6", "line 3: '4o' is not a number"),
        ("2 3\n1 2\n3 -4\n5 6", "line 3: -4 is negative"),
        ("2 2\n0 1 1 2\n1 3 1 4", "line 3: in pairs of machine and time, a job visits each"),
        ("0 3\n", "expected the numbers of jobs and machines"),
        ("Dear planner,\n", "not an instance"),
    ],
)
def test_faults(refusal, text, message):
    assert message in refusal(text, "a.txt")


def test_taillards_first_instance_is_the_published_one():
    shop = read("ta001")
    assert shop.disassembly.time[:8] == (54, 83, 15, 71, 77, 36, 53, 38)
    assert shop.assembly.time[-4:] == (58, 18, 68, 28)
    assert BEST_KNOWN["ta001"] == 1278


def test_taillards_last_instance():
    assert len(BEST_KNOWN) == 120
    assert read("TA120").grid.time.shape == (20, 500)
    with pytest.raises(InputError, match="nor a built-in instance"):
        read("ta121")


def test_an_energy_seed_adds_energy_and_keeps_the_times():
    shop = read("ta001", energy_seed=0)
    assert times(shop) == times(read("ta001"))
    assert all(20 <= machine.idle_power <= 50 and min(machine.power) >= 50 for machine in shop.machines)
    assert shop == read("ta001", energy_seed=0) != read("ta001", energy_seed=1)
    with pytest.raises(InputError, match="energy data of its own"):
        read("example", energy_seed=1)
