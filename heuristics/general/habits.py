"""The manners of annealing. No one is best on every shop, so bees learn which pay."""

import numpy as np

from remanopt.heuristics.general.foraging import Forager, Manner
from remanopt.heuristics.general.hive import Hive
from remanopt.heuristics.imoabc.hive import Rng

_EMPLOYED = (
    Manner(0.75, 0.65, 0.1, is_fresh=True),
    Manner(0.25, 0.5, 0.3, is_fresh=True),
    Manner(0.75, 0.65, 0.1),
    Manner(0.6, 0.25, 0.15),
    Manner(0.5, 0.06, 0.03),
    Manner(0, 0.5, 0.5),
    Manner(0, 0.2, 0.25),
    Manner(0, 0.1, 0.1),
)
_ONLOOKING = (
    Manner(0.7, 0.5, 0.05),
    Manner(0.7, 0.15, 0.03),
    Manner(0.7, 0.02, 0.01),
    Manner(0, 0.5, 0.5),
    Manner(0, 0.15, 0.15),
    Manner(0, 0.04, 0.04),
    Manner(0, 0.01, 0.01),
)
_STACKED_EMPLOYED = (
    Manner(0.9, 0.15, 0.03, is_fresh=True, is_stacked=True),
    Manner(0.9, 0.05, 0.02, is_fresh=True, is_stacked=True),
    Manner(0.9, 0.12, 0.03, is_stacked=True),
    Manner(0.9, 0.04, 0.02, is_stacked=True),
    Manner(0.8, 0.015, 0.01, is_stacked=True),
)
_STACKED_ONLOOKING = (Manner(0.7, 0.04, 0.02, is_stacked=True), Manner(0.7, 0.008, 0.01, is_stacked=True))
_MEMORY = 0.85  # how much of a manner's record outlasts its next use
_EXPLORING = 0.3
_GENTLE = 0.1  # the most heat at which a run only refines its start


def manners_for(hive: Hive) -> tuple[tuple[Manner, ...], tuple[Manner, ...]]:
    """Those of the employed bees and of the onlookers.

    Under free sequencing, stacking does far better than the list and all but replaces it. But it never waits
    for a cheap hour.
    """
    if hive.downstream is None:
        return _EMPLOYED, _ONLOOKING
    if hive.one_order or hive.grid.objectives.second == "cost":
        return _STACKED_EMPLOYED + _EMPLOYED, _STACKED_ONLOOKING + _ONLOOKING
    return _STACKED_EMPLOYED + _gentle(_EMPLOYED), _STACKED_ONLOOKING + _gentle(_ONLOOKING)


def _gentle(manners: tuple[Manner, ...]) -> tuple[Manner, ...]:
    return tuple(manner for manner in manners if manner.list_heat <= _GENTLE)


class Caste:
    """Foragers, whose manners are chosen by what they have lately gained for a flight."""

    def __init__(self, manners: tuple[Manner, ...]) -> None:
        self.manners, self.record = manners, np.zeros(len(manners))
        self.members: list[Forager] = []

    def choose(self, rng: Rng) -> Manner:
        total = self.record.sum()
        if not total or rng.random() < _EXPLORING:
            return self.manners[rng.integers(len(self.manners))]
        return self.manners[rng.choice(len(self.manners), p=self.record / total)]

    def vacancies(self, size: int) -> int:
        """Learn from the runs that have ended, and count the free places."""
        for member in self.members:
            if member.is_done:
                self.record *= _MEMORY ** (1 / len(self.manners))
                index = self.manners.index(member.manner)
                self.record[index] += (1 - _MEMORY) * (
                    np.sqrt(member.gained / member.flights) - self.record[index]
                )
        self.members = [member for member in self.members if not member.is_done]
        return size - len(self.members)
