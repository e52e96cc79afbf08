"""Which question the sweep asks next: the two ends, then the middle of the widest hole."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from remanopt.models.question import Question
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import SLOPE, START


class Agenda:
    """The open questions follow from the archive. The agenda only remembers how earlier ones went."""

    def __init__(self, points: int | None) -> None:
        self.points = points
        self.proved: list[Question] = []
        self.postponed: list[Question] = []
        self.given_up: set[Question] = set()

    def questions(self, archive: Archive, running: Iterable[Question]) -> list[Question]:
        """What is open and not being asked, most urgent first. What ran out of time waits its turn."""
        running = list(running)
        curve, bound = archive.curve, archive.bound
        covered = [curve.last, *(q.middle for q in (*self.proved, *running) if q.goal == "energy")]

        def urgency(question: Question) -> tuple[int, bool, int]:
            attempts = sum(map(question.overlaps, self.postponed))
            if question.goal == "makespan":
                return attempts, False, 0
            return attempts, True, -min(abs(question.middle - place) for place in covered)

        free = (
            question
            for question in (*_ends(curve, bound), *_segments(curve, bound, self.points))
            if question not in self.given_up and not any(map(question.overlaps, running))
        )
        return sorted(free, key=urgency)


def _ends(curve: Curve, bound: Curve) -> Iterator[Question]:
    """The least makespan of all, and the least at the energy floor."""
    if bound.first < curve.first:
        yield Question("makespan", bound.first, curve.first)
    if curve.first < curve.last and bound.last < curve.last:
        yield Question("makespan", bound.last, curve.last, ceiling=0)


def _segments(curve: Curve, bound: Curve, points: int | None) -> Iterator[Question]:
    """The part of each straight piece of the curve that is unproved, and matters to the kept points."""
    needed = None
    if points is not None and curve.point_count > points:
        kept = curve.points(points)
        needed = np.union1d(kept, kept - 1)
        needed = needed[bound.values(needed) < curve.values(needed)]
    for row, following in pairwise(curve.rows.tolist()):
        window = bound.under(curve, row[START], following[START] - 1) if row[START] >= curve.first else None
        if window and needed is not None:
            inside = needed[(window[0] <= needed) & (needed <= window[1])].tolist()
            window = (inside[0], inside[-1]) if inside else None
        if window:
            yield Question("energy", *window, curve.at(window[0]), row[SLOPE])
