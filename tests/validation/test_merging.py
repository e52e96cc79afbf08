import pytest

from remanopt.common.errors import InputError
from remanopt.validation.merging import merge
from support.fronts import EXACT, unproved

FLOOR = EXACT.energy_floor
FIRST, SECOND = EXACT.bound[:2]


def test_both_fronts_and_the_higher_bound_are_kept():
    left = unproved(EXACT.front[:2], bound=(FIRST, (SECOND[0], FLOOR)))
    right = unproved(EXACT.front[-1:], bound=((400, FLOOR + 50), (500, FLOOR)))
    for merged in (merge(left, right), merge(right, left)):
        assert list(map(tuple, merged.front.objectives)) == [FIRST, SECOND, EXACT.bound[-1]]
        assert merged.bound == (FIRST, (SECOND[0], FLOOR + 50), (500, FLOOR))
        assert [point.proved for point in merged.front] == [True, False, False]
        assert not merged.complete


def test_two_halves_make_the_whole():
    merged = merge(unproved(EXACT.front[::2], EXACT.bound), unproved(EXACT.front[1::2]))
    assert merged.complete
    assert [point.proved for point in merged.front] == [True] * len(EXACT.front)


def test_a_worse_result_changes_nothing():
    merged = merge(EXACT, unproved(EXACT.front[:3]))
    assert (merged.complete, merged.bound, len(merged.front)) == (True, EXACT.bound, len(EXACT.front))


def test_a_bound_that_the_other_front_beats_is_refused():
    with pytest.raises(InputError, match="bound"):
        merge(unproved(EXACT.front[:1]), unproved(EXACT.front[1:2], bound=(SECOND, (SECOND[0] + 1, FLOOR))))
