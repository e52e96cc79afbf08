import csv

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from remanopt.instances.reading import read
from remanopt.instances.shop import Machine
from remanopt.models.bounds import lower_bound, one_machine_bound
from remanopt.schedules.rules import Rules
from support.brute_force import brute_front
from support.shops import REFERENCE, reference_front, shop_of, small_shops


def flow_shop(*times):
    machines = [Machine(f"M{k}", time, (1,) * len(time), idle_power=3) for k, time in enumerate(times)]
    return shop_of(machines, [len(times) - 2] * (len(times) > 2))


def assert_bounds(shop, rules, front):
    bound = lower_bound(shop.grid, rules)
    for makespan, energy in front:
        assert bound.at(shop.grid.to_steps(makespan)) <= shop.grid.to_avoidable(energy)


@pytest.mark.parametrize("name", [path.stem for path in sorted(REFERENCE.glob("*.exact.csv"))])
def test_no_reference_point_beats_the_bound(name):
    rules = Rules("free" if "free" in name else "permutation", "no-switching" not in name)
    assert_bounds(read(REFERENCE / f"{name.split('.')[0]}.json"), rules, reference_front(name))


@settings(max_examples=40)
@given(small_shops(products=3, lines=1, stations=2, longest=3), st.sampled_from(["permutation", "free"]))
def test_no_schedule_of_a_tiny_shop_beats_the_bound(shop, sequencing):
    assert_bounds(shop, Rules(sequencing), brute_front(shop, Rules(sequencing)))


def test_the_one_machine_bound_matches_the_stored_ones():
    with (REFERENCE / "ends.csv").open() as stream:
        for row in csv.DictReader(stream):
            grid = read(REFERENCE / f"{row['instance']}.json").grid
            assert one_machine_bound(grid) == int(row["machine_bound"])
            assert lower_bound(grid, Rules()).first <= int(row["least_makespan"])


def test_two_machines_bound_more_than_one():
    grid = flow_shop((1, 9), (1, 9)).grid
    assert (one_machine_bound(grid), lower_bound(grid, Rules("free")).first) == (18, 19)


def test_the_permutation_bound_is_not_used_for_free_sequencing():
    shop = flow_shop((1, 4), (4, 1), (4, 1), (1, 4))
    fastest = brute_front(shop, Rules("free"))[0][0]
    assert lower_bound(shop.grid, Rules("free")).first <= fastest < lower_bound(shop.grid, Rules()).first


def test_energy_is_bounded_where_no_gapless_schedule_meets_the_makespan():
    bound = lower_bound(read(REFERENCE / "n8m3s2.json").grid, Rules())
    assert bound.at(805) > bound.at(960) > 0 == bound.at(972)
