from dataclasses import replace

import numpy as np
import pytest

from remanopt.common.errors import InputError
from remanopt.instances.shop import Line, Machine, Shop, Units
from support.pumps import PUMPS
from support.shops import shop_of


def test_lists_and_arrays_become_plain_tuples():
    times = [1.0, 0.1 + 0.2]
    machine = Machine(np.str_(" lathe "), times, np.array([0.1, 7.3], dtype=np.float32), np.int64(2))
    times[0] = 99
    assert machine == Machine("lathe", (1, 0.3), (0.1, 7.3), 2)
    assert [type(value) for value in (*machine.time, machine.idle_power)] == [int, float, int]


def test_a_shop_built_from_lists_is_hashable_and_equal_to_one_from_tuples():
    lines = [Line("housing", list(PUMPS.lines[0].stations))]
    shop = replace(PUMPS, products=np.array(PUMPS.products), lines=lines)
    assert {shop} == {PUMPS}


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (-1, "-1 is negative"),
        (float("nan"), "nan is not a finite number"),
        (np.inf, "inf is not a finite number"),
        (True, "expected a number, not True"),
        (np.True_, "expected a number"),
        ("3", "expected a number, not '3'"),
        (None, "expected a number"),
        (np.timedelta64(5, "m"), "expected a number"),
        (0.0005, "finer than the grid"),
        (1e-10, "finer than the grid"),
        (123456789.0004, "finer than the grid"),
        (10**9 + 1, "too large"),
        pytest.param(10**5000, "too large", id="5000 digits"),
    ],
)
def test_a_bad_time_is_named(value, cause):
    with pytest.raises(InputError, match=rf"machine 'lathe', time\[1\]: .*{cause}"):
        Machine("lathe", [1, value], [1, 1])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"products": ()}, "at least one"),
        ({"products": "ab"}, "products: expected a list"),
        ({"products": {"a", "b"}}, "products: expected a list"),
        ({"products": ("a", "a ")}, "repeated product name 'a'"),
        ({"products": ("a", "")}, r"products\[1\]: the name is empty"),
        ({"products": ("a", "\x1b[31m")}, "control character"),
        ({"products": ("a",)}, "machine 'bench', time: its length is 2"),
        ({"assembly": PUMPS.disassembly}, "repeated machine name 'bench'"),
        ({"lines": PUMPS.lines * 2}, "repeated line name 'housing'"),
        ({"lines": [PUMPS.assembly]}, r"lines\[0\]: expected a Line"),
        ({"units": "min"}, "units: expected a Units"),
    ],
)
def test_a_bad_shop_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        Shop(**{key: getattr(PUMPS, key) for key in Shop.__dataclass_fields__} | changes)


def test_a_line_needs_a_station():
    with pytest.raises(InputError, match="line 'gears' has no station"):
        Line("gears", [])


@pytest.mark.parametrize(
    ("units", "kwh"),
    [(("MIN", "KW"), 1 / 60), (("h", "W"), 0.001), (("h", "MW"), 1000), (("h", "mw"), None), (("h",), None)],
)
def test_kwh(units, kwh):
    assert Units(*units).kwh == pytest.approx(kwh)


def test_the_largest_energy_keeps_every_digit():
    shop = shop_of([Machine("D", [999_999.999], [999.999]), Machine("A", [0.001], [0.001])], [])
    assert shop.grid.floor == 999_999_999 * 999_999 + 1
    assert repr(shop.grid.to_energy(1)) == "999998999.000003"
    assert shop.grid.to_avoidable(shop.grid.to_energy(1)) == 1


@pytest.mark.parametrize(
    ("machine", "cause"),
    [
        (Machine("A", [2**32 / 1000], [2**32 / 1000]), "count energy exactly"),  # 0 in 64 bits
        (Machine("A", [10**9], [0], idle_power=10**9), "count energy exactly"),
        (Machine("A", [0], [0], on_time=10**9, on_power=10**9), "count energy exactly"),
        (Machine("A", [10**9], [0], on_time=0.001), "durations are too large"),
    ],
)
def test_magnitudes_that_could_overflow_are_refused(machine, cause):
    with pytest.raises(InputError, match=cause):
        shop_of([Machine("D", [1], [0]), machine], [])
