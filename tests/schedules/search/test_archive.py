from types import SimpleNamespace

import numpy as np

from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.curve import Curve


def archive_of(*lines):
    archive = Archive()
    for line in lines:
        archive.offer(SimpleNamespace(curve=Curve.through(line)))
    return archive


def test_it_keeps_only_sources_on_the_envelope():
    archive = archive_of([(10, 21), (30, 1)], [(12, 30), (22, 0)], [(9, 19), (28, 0)])
    assert [source.curve.first for source in archive.sources] == [9, 12]
    assert archive.source_at(21).curve.first == 12
    assert not archive.offer(SimpleNamespace(curve=Curve.stairs([(9, 19)])))


def test_a_point_is_proved_only_if_nothing_as_cheap_can_be_faster():
    archive = archive_of([(10, 5)])
    archive.raise_bound(Curve.stairs([(9, 5)]))
    assert not archive.proved(np.array([10]), np.array([5]))[0]
    archive.raise_bound(Curve.stairs([(10, 0)]))
    assert archive.proved(np.array([10]), np.array([5]))[0]


def test_proved_ends_settle_two_points_but_not_the_whole_front():
    archive = archive_of([(10, 10), (20, 0)])
    archive.raise_bound(Curve.stairs([(10, 10), (11, 1), (20, 0)]))
    assert archive.is_settled(2)
    assert not archive.is_settled(3)
    assert not archive.is_settled(None)
