from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st

from remanopt.instances.reading import read
from remanopt.models.bnb.finds import Finds
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.proofs import Proofs
from remanopt.schedules.timing.decoder import Decoder
from support.general import random_rules
from support.proofs import prove_whole, same
from support.shops import REFERENCE, reference_front, small_shops

GRID = read(REFERENCE / "n8m3s1.json").grid


def pairs(curve, grid=GRID):
    return [(t, grid.to_energy(curve.at(t))) for t in curve.points().tolist()]


@settings(max_examples=25)
@given(small_shops(products=5, lines=3, longest=15), st.integers(0, 999), st.integers(1, 3))
def test_a_proof_stays_true_whichever_schedules_a_later_run_still_knows(shop, seed, jobs):
    random = Random(seed)  # not Hypothesis's, since the number of draws depends on the threads
    problem = Problem.of(shop, **random_rules(seed) | {"sequencing": "permutation"})
    exact = Search(problem.line_grid, problem.rules)
    assert prove_whole(exact, steps=1000)
    proofs, archive = Proofs(), Archive()
    for run in range(1000):
        search = Search(problem.line_grid, problem.rules, jobs=jobs, proofs=proofs)
        search.archive.raise_bound(archive.bound)
        for source in archive.sources:
            if run > 5 or random.random() < 0.5:
                search.archive.offer(source)
        archive, is_proved = search.archive, prove_whole(search, turns=1 + run // 4)
        assert exact.archive.curve.under(archive.bound) is None
        if is_proved:
            break
    assert same(archive.curve, exact.archive.curve)
    assert same(archive.bound, exact.archive.curve)


def test_branches_closed_against_a_front_prove_nothing_of_a_worse_one():
    first = Search(GRID, proofs=Proofs())
    while not prove_whole(first, turns=5):
        nearly_done = dict(first.proofs.open)
    later = Search(GRID, proofs=Proofs(nearly_done))
    assert prove_whole(later, steps=1000)
    assert pairs(later.archive.curve) == pairs(later.archive.bound) == reference_front("n8m3s1.exact")


def test_ten_short_runs_need_few_more_nodes_than_one():
    grid = read(REFERENCE / "n10m3s3.json").grid
    once = Search(grid, proofs=Proofs())
    assert prove_whole(once, steps=1000)
    proofs, finds, runs = Proofs(), Finds.of(Archive()), 0
    while not runs or proofs.open:
        search, runs = Search(grid, proofs=proofs), runs + 1
        finds.recover(search.archive, Decoder(grid, switching=True), search.budget)
        assert finds.curve.under(search.archive.curve) is None
        prove_whole(search, turns=1 + once.proofs.nodes // 20, steps=3)
        finds = Finds.of(search.archive)
    assert runs >= 8
    assert pairs(search.archive.bound, grid) == reference_front("n10m3s3.exact")
    assert 0.8 * proofs.nodes <= once.proofs.nodes
