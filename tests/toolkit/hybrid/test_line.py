import numpy as np

import remanopt
from support.honesty import pairs
from support.shops import REFERENCE, reference_front


def test_auto_stops_once_the_front_is_proved():
    result = remanopt.solve(remanopt.read(REFERENCE / "n10m3s5.json"), time_limit=600, points="all")
    assert (result.stopped, result.complete) == ("proved", True)
    assert pairs(result) == reference_front("n10m3s5.exact")


def test_auto_lets_products_overtake_under_free_sequencing():
    result = remanopt.solve(
        remanopt.read(REFERENCE / "n4m2s2.json"), sequencing="free", points="all", time_limit=np.inf
    )
    assert result.complete
    assert pairs(result) == reference_front("n4m2s2.free.exact") != reference_front("n4m2s2.exact")


def test_the_colony_alone_proves_nothing_false_under_free_sequencing():
    shop = remanopt.read(REFERENCE / "n4m2s2.json")
    result = remanopt.solve(shop, sequencing="free", iterations=2, points="all")
    assert not result.complete
    assert {(p.makespan, p.energy) for p in result.front if p.proved} <= set(
        reference_front("n4m2s2.free.exact")
    )


def test_auto_by_iterations_is_repeatable_and_bounded():
    shop = remanopt.generate(40, 5, seed=2)
    one, two = (remanopt.solve(shop, iterations=3, jobs=jobs) for jobs in (1, 2))
    assert np.array_equal(one.front.objectives, two.front.objectives)
    assert one.bound == two.bound
    assert one.stopped == "iterations"
