import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import NEVER

MAKESPANS = np.arange(80)


@st.composite
def curves(draw):
    """The lower envelope of a few falling lines and steps."""
    curve = Curve.never()
    for _ in range(draw(st.integers(1, 3))):
        makespan, length, slope, end = (draw(st.integers(0, most)) for most in (30, 30, 5, 40))
        curve = curve.lower(
            Curve.through([(makespan, end + slope * (length + 1)), (makespan + length + 1, end)])
        )
    return curve


@given(curves(), curves())
def test_arithmetic_agrees_with_doing_it_at_every_makespan(a, b):
    left, right = a.values(MAKESPANS), b.values(MAKESPANS)
    assert a.lower(b).values(MAKESPANS).tolist() == np.minimum(left, right).tolist()
    assert a.upper(b).values(MAKESPANS).tolist() == np.maximum(left, right).tolist()
    assert a.plus(b).values(MAKESPANS).tolist() == np.minimum(left + right, NEVER).tolist()
    below = np.flatnonzero(left < right).tolist()
    assert a.under(b, 0, 79) == ((below[0], below[-1]) if below else None)


@given(curves())
def test_points_are_where_the_curve_falls(curve):
    falls = np.flatnonzero(np.diff(curve.values(MAKESPANS), prepend=NEVER)).tolist()
    assert curve.points().tolist() == falls
    assert (curve.first, curve.last, curve.point_count) == (falls[0], falls[-1], len(falls))


@given(curves(), st.integers(2, 12))
def test_thinning_keeps_both_ends_and_as_many_points_as_allowed(curve, most):
    kept, points = curve.points(most).tolist(), curve.points().tolist()
    assert len(set(kept)) == len(kept) == min(most, len(points))
    assert set(kept) <= set(points)
    assert (kept[0], kept[-1]) == (points[0], points[-1])


def test_a_bound_in_a_window_holds_before_it_and_says_nothing_after():
    bound = Curve.through([(2, 16), (10, 0)]).as_bound(4, 6)
    assert bound.values(range(9)).tolist() == [12, 12, 12, 12, 12, 10, 8, 0, 0]


def test_stairs_drop_dominated_pairs():
    assert Curve.stairs([(5, 3), (2, 7), (6, 3), (2, 9)]).points().tolist() == [2, 5]
