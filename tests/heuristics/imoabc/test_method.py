import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import remanopt
from remanopt.common.errors import InputError
from remanopt.heuristics.imoabc import method as imoabc
from remanopt.instances.formats import json_format
from remanopt.models.bnb import method as bnb
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.context import Search
from remanopt.validation.indicators import hypervolume_ratio
from support.shops import REFERENCE, reference_front, small_shops


def front_of(shop, **settings):
    return remanopt.solve(shop, "imoabc", points="all", **settings).front.objectives


@pytest.mark.parametrize("name", ["n6m3s3", "n10m3s3", "skip-n6m2s1", "quick-n8m3s1"])
def test_it_all_but_reaches_the_exact_front(name):
    front = front_of(remanopt.read(REFERENCE / f"{name}.json"), iterations=40)
    assert 0.995 <= hypervolume_ratio(front, reference_front(f"{name}.exact")) <= 1 + 1e-12


def test_it_reaches_the_optimum_of_a_flow_shop():
    assert front_of(remanopt.read("ta001"), iterations=5).tolist() == [[1278, 0]]


def test_the_front_depends_on_the_seed_and_not_on_the_threads():
    shop = remanopt.generate(40, 5, seed=2)
    first, same, other = (front_of(shop, iterations=2, seed=s, jobs=j) for s, j in [(1, 1), (1, 3), (2, 1)])
    assert np.array_equal(first, same)
    assert not np.array_equal(first, other)


@settings(max_examples=15)
@given(small_shops(products=7, lines=3, longest=12), st.booleans())
def test_it_reaches_the_floor_and_never_beats_the_exact_front(shop, switching):
    heuristic, exact = (Search(shop.grid, Rules(switching=switching), iterations=1) for _ in range(2))
    imoabc.run(heuristic)
    bnb.run(exact)
    curve = heuristic.archive.curve
    assert curve.under(exact.archive.curve) is None
    assert curve.at(curve.last) == 0


def test_times_too_long_for_32_bits_give_the_same_ends():
    shop = remanopt.generate(12, 2, seed=3)
    data = json_format.to_dict(shop)
    for machine in (
        data["disassembly"],
        data["assembly"],
        *(m for x in data["lines"] for m in x["stations"]),
    ):
        machine["time"] = [time * 1_000_000 for time in machine["time"]]
    slow = json_format.from_dict(data, "slow")
    ends = [remanopt.solve(s, "imoabc", iterations=3, points=2).front.objectives[:, 0] for s in (shop, slow)]
    assert (ends[0] * 1_000_000).tolist() == ends[1].tolist()


def test_a_colony_of_only_the_ends_still_gives_a_front():
    colony = remanopt.Colony(sources=0, onlookers=0, scouts=0)
    assert len(front_of(remanopt.generate(12, 2), iterations=1, colony=colony)) > 1


@pytest.mark.parametrize(
    "wrong", [{"removed": 0}, {"sources": 1.5}, {"temperature": float("nan")}, {"scouts": True}]
)
def test_a_wrong_parameter_is_named(wrong):
    with pytest.raises(InputError, match=f"colony: {next(iter(wrong))} must be"):
        remanopt.Colony(**wrong)
