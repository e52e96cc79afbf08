"""The published archive of elites, and the crowding and ranking that go with it."""

import math
from collections.abc import Sequence

import numpy as np

from remanopt.heuristics.paper.decoder import Decoded


def dominates(one: Decoded, other: Decoded) -> bool:
    no_worse = one.makespan <= other.makespan and one.energy <= other.energy
    return no_worse and (one.makespan < other.makespan or one.energy < other.energy)


def crowding(front: Sequence[Decoded]) -> list[float]:
    """Along a sorted front: the distances to both neighbours over each range, and −∞ at the ends."""
    if len(front) <= 2:
        return [-math.inf] * len(front)
    makespan_range = front[-1].makespan - front[0].makespan or 1
    energy_range = front[0].energy - front[-1].energy or 1
    inner = [
        (right.makespan - left.makespan) / makespan_range + (left.energy - right.energy) / energy_range
        for left, right in zip(front, front[2:], strict=False)
    ]
    return [-math.inf, *inner, -math.inf]


def ranking(sources: Sequence[Decoded]) -> list[int]:
    """The sources' numbers, best first: by Pareto level, then by falling crowding."""
    levels: list[list[int]] = []
    for number in sorted(range(len(sources)), key=lambda n: (sources[n].makespan, sources[n].energy)):
        for level in levels:
            if not dominates(sources[level[-1]], sources[number]):
                level.append(number)
                break
        else:
            levels.append([number])
    ranked = []
    for level in levels:
        distance = dict(zip(level, crowding([sources[number] for number in level]), strict=True))
        ranked += sorted(level, key=distance.__getitem__, reverse=True)
    return ranked


class Elites:
    """At most `capacity` non-dominated sources, by rising makespan."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self.members: list[Decoded] = []

    def admit(self, source: Decoded) -> bool:
        """Take `source` in unless a member dominates it. It replaces a member with the same objectives."""
        if any(dominates(member, source) for member in self.members):
            return False
        kept = [m for m in self.members if m.makespan < source.makespan or m.energy < source.energy]
        self.members = sorted([*kept, source], key=lambda member: member.makespan)
        if len(self.members) > self.capacity:
            del self.members[1 + int(np.argmin(crowding(self.members)[1:-1]))]
        return True

    def current(self, rng: np.random.Generator) -> Decoded:
        """The member with the largest crowding, or a random one of one or two."""
        if len(self.members) <= 2:
            return self.members[rng.integers(len(self.members))]
        distances = crowding(self.members)
        return self.members[distances.index(max(distances))]
