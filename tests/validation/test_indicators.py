import numpy as np
import pytest

from remanopt.validation import indicators

# Ranges 20 and 100, so the hypervolume is measured from (122, 1110).
REFERENCE = [(100, 1100), (110, 1040), (120, 1000)]
POINTS = [(105, 1100), (120, 1000)]
UNTIDY = [(120, 1000), (130, 1000), (105, 1100), (105, 1100), (105, 1200)]


@pytest.mark.parametrize("points", [POINTS, UNTIDY])
def test_values_worked_out_by_hand(points):
    assert indicators.non_dominated(points).tolist() == [[105, 1100], [120, 1000]]
    assert indicators.hypervolume_ratio(points, REFERENCE) == pytest.approx((150 + 220) / (100 + 700 + 220))
    assert indicators.igd_plus(points, REFERENCE) == pytest.approx((0.25 + 0.5 + 0) / 3)
    assert indicators.additive_epsilon(points, REFERENCE) == pytest.approx(0.5)
    assert indicators.coverage(points, REFERENCE) == pytest.approx(1 / 3)
    assert indicators.solution_count(points) == 2


def test_a_single_reference_point_has_a_range_of_one_step_and_one_unit():
    assert indicators.hypervolume_ratio([(5.05, 7.5)], [(5, 7)], step=0.1) == pytest.approx(0.25)
    assert indicators.igd_plus([(5.3, 11)], [(5, 7)], step=0.1) == pytest.approx(5)


def test_points_beyond_the_corner_add_no_volume():
    assert indicators.hypervolume_ratio([(500, 1000), (100, 5000)], REFERENCE) == 0


def test_no_points():
    assert indicators.hypervolume_ratio([], REFERENCE) == indicators.coverage([], REFERENCE) == 0
    assert indicators.igd_plus([], REFERENCE) == indicators.additive_epsilon([], REFERENCE) == np.inf
    assert indicators.energy_excess([], REFERENCE) is None
    assert indicators.spacing([]) == indicators.solution_count([]) == 0


def test_spacing_sums_the_crowding_between_the_ends():
    assert indicators.spacing([(0, 10), (1, 6), (3, 5), (4, 0)]) == pytest.approx(
        3 / 4 + 5 / 10 + 3 / 4 + 6 / 10
    )


def test_energy_excess_leaves_out_points_faster_than_the_reference():
    assert indicators.energy_excess([(90, 2000), (109, 1110), (125, 1030)], REFERENCE) == 20
    assert indicators.energy_excess([(90, 2000)], REFERENCE) is None
