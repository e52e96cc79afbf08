import warnings
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from remanopt.common.errors import InputError, RemanoptWarning
from remanopt.common.values import nearest_name
from remanopt.instances.reading import read
from remanopt.instances.shop import Line, Machine, Shop, Units
from remanopt.instances.writing import write
from support.pumps import PUMPS

AWKWARD = ["=1+1", "<script>", "a b/c", "007", "7", "'", "a", "A", "# a", "Total", "1:30", '="x"', "product"]
NAMES = (st.sampled_from(AWKWARD) | st.text(",;\t\"' \n|#(ab)") | st.text(max_size=6)).map(nearest_name)
NUMBERS = st.sampled_from([0, 0, 1, 1.125, 1200]) | st.integers(0, 10**6).map(lambda count: count / 1000)


@st.composite
def shops(draw):
    def names(count):
        return draw(st.lists(NAMES, min_size=count, max_size=count, unique=True))

    def numbers(count):
        return [draw(NUMBERS) for _ in range(count)]

    count, lengths = draw(st.integers(1, 3)), draw(st.lists(st.integers(1, 2), max_size=2))
    machines = [
        Machine(name, numbers(count), numbers(count), *numbers(5)) for name in names(sum(lengths) + 2)
    ]
    lines = [
        Line(name, [machines.pop() for _ in range(length)])
        for name, length in zip(names(len(lengths)), lengths, strict=True)
    ]
    units = Units(*(draw(st.sampled_from([None, usual]) | NAMES) for usual in ("min", "kW")))
    return Shop(draw(NAMES), names(count), machines[0], lines, machines[1], units)


@pytest.mark.parametrize("suffix", ["json", "csv", "tsv", "xlsx"])
@settings(max_examples=60)
@given(shop=shops())
def test_nothing_is_lost(tmp_path, suffix, shop):
    write(shop, tmp_path / f"a.{suffix}")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*read as different", RemanoptWarning)
        assert read(tmp_path / f"a.{suffix}") == shop


def test_the_table_has_the_documented_layout(tmp_path):
    write(replace(PUMPS, units=Units()), tmp_path / "pumps.csv")
    assert (tmp_path / "pumps.csv").read_text().splitlines()[:2] == [
        "product,line,step,machine,time,power,idle_power,on_time,on_power,off_time,off_power",
        "P1,disassembly,1,bench,12,3,1,0,0,0,0",
    ]


def test_what_cannot_be_written_leaves_no_file(tmp_path):
    with pytest.raises(InputError, match=r"must end in \.json"):
        write(PUMPS, tmp_path / "a.xls")
    with pytest.raises(InputError, match="rework line called 'Assembly'"):
        write(replace(PUMPS, lines=[replace(PUMPS.lines[0], name="Assembly")]), tmp_path / "a.csv")
    assert not list(tmp_path.iterdir())
