from contextlib import closing
from dataclasses import replace
from itertools import islice, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from remanopt.heuristics.imoabc import method as imoabc
from remanopt.instances.generator import generate
from remanopt.instances.reading import read
from remanopt.models.bnb import method as bnb
from remanopt.models.bnb import tree
from remanopt.models.bounds import lower_bound
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import Search
from remanopt.schedules.timing.decoder import Decoder
from support.shops import REFERENCE, reference_front, shop_of, small_shops

FRONTS = [path.stem for path in sorted(REFERENCE.glob("*.exact.csv")) if "free" not in path.name]


def proved_curve(grid, switching=True, jobs=1):
    search = Search(grid, Rules(switching=switching), jobs=jobs)
    bnb.run(search)
    assert_same(search.archive.bound, search.archive.curve)
    return search.archive.curve


def assert_same(a, b):
    assert (a.under(b), b.under(a)) == (None, None)


def envelope_of_all_orders(grid, switching):
    archive, decoder = Archive(), Decoder(grid, switching)
    for order in permutations(range(grid.product_count)):
        archive.offer(decoder.exact(order))
    return archive.curve


@pytest.mark.parametrize("name", FRONTS)
def test_it_reproduces_the_reference_fronts_from_nothing(name):
    grid = read(REFERENCE / f"{name.split('.')[0]}.json").grid
    curve = proved_curve(grid, "no-switching" not in name, jobs=2)
    assert [(t, grid.to_energy(curve.at(t))) for t in curve.points().tolist()] == reference_front(name)


@settings(max_examples=60)
@given(small_shops(products=5, lines=3, stations=4, longest=15), st.booleans(), st.integers(1, 3))
def test_it_agrees_with_timing_every_order(shop, switching, jobs):
    assert_same(proved_curve(shop.grid, switching, jobs), envelope_of_all_orders(shop.grid, switching))


@settings(max_examples=25)
@given(small_shops(products=3, longest=15), st.randoms())
def test_products_with_equal_times_lose_no_order(shop, random):
    kinds = random.choices(range(len(shop.products)), k=5)
    machines = [replace(m, time=tuple(m.time[kind] for kind in kinds), power=(1,) * 5) for m in shop.machines]
    grid = shop_of(machines, [len(line.stations) for line in shop.lines]).grid
    assert_same(proved_curve(grid), envelope_of_all_orders(grid, True))


@pytest.mark.parametrize("name", ["n8m3s2", "n10m3s3", "quick-n8m3s1"])
def test_the_bound_is_valid_after_every_turn_and_the_ends_come_first(name, monkeypatch):
    grid = read(REFERENCE / f"{name}.json").grid
    exact = proved_curve(grid)
    monkeypatch.setattr(tree, "_WORK_PER_TURN", 100_000)
    search = Search(grid, jobs=2)
    archive, had_a_partial_front = search.archive, False
    with closing(bnb.turns(search)) as turns:
        for _ in islice(turns, 20_000):
            assert exact.under(archive.bound) is None
            if search.is_settled:
                break
            points = exact.points()
            proved = archive.proved(points, exact.values(points))
            had_a_partial_front |= proved[0] and proved[-1] and not proved.all()
    assert search.is_settled
    assert had_a_partial_front


def test_it_tightens_the_bound_of_a_shop_that_it_cannot_prove():
    search = Search(generate(60, 7).grid)
    search.archive.raise_bound(root := lower_bound(search.grid, search.rules))
    imoabc.run(replace(search, iterations=1))
    with closing(bnb.turns(search)) as turns:
        assert any(search.archive.bound.first > root.first for _ in islice(turns, 60))
    assert search.archive.bound.first < search.archive.curve.first


def test_iterations_end_the_search_before_the_proof():
    first, second = (Search(generate(20, 5).grid, iterations=3, jobs=2) for _ in range(2))
    bnb.run(first)
    bnb.run(second)
    assert not first.is_settled
    assert_same(first.archive.curve, second.archive.curve)
