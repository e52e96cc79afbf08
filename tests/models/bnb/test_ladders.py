from itertools import islice

import numpy as np
import pytest

from remanopt.instances.reading import read
from remanopt.models.bnb import ladders
from remanopt.models.bnb.tree import Forest
from remanopt.models.bounds import lower_bound
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.line_grid import grid_under
from remanopt.validation import library


def climbed(name, rules, turns):
    """A search from one poor order, so that many of its claims are false, and the stored front."""
    shop = read(name)
    grid = grid_under(shop.grid, rules)
    search = Search(grid, rules)
    forest = Forest(search, threads=None)
    forest.steps = 500_000
    search.archive.raise_bound(lower_bound(grid, rules))
    if turns:
        search.archive.offer(forest.decoder.fast(np.arange(grid.product_count)))
        list(islice(ladders.climb(forest), turns))
    stored = library.find(shop, rules).front.tolist()
    return search.archive, Curve.stairs((grid.to_steps(t), grid.to_avoidable(e)) for t, e in stored)


def test_no_stored_front_beats_the_first_bound():
    for entry in library.stored_fronts():
        archive, stored = climbed(entry.name, entry.rules, turns=0)
        assert stored.under(archive.bound) is None, entry


@pytest.mark.parametrize("name", ["paper-10x3-1", "paper-20x3-2", "paper-40x3-1"])
def test_ladders_raise_the_bound_between_the_ends_and_never_past_a_stored_front(name):
    rules = Rules()
    first, (archive, stored) = climbed(name, rules, turns=0)[0].bound, climbed(name, rules, turns=200)
    assert stored.under(archive.bound) is None
    assert first.under(archive.bound, stored.first + 1, stored.last - 1)
