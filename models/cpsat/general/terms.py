"""Variables that know their range, and piecewise linear functions of them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from remanopt.instances.grid import Ints

Linear = LinearExpr | int


class Ranged(NamedTuple):
    """A variable, or one plus a constant, with its least and greatest value."""

    value: LinearExpr
    low: int
    high: int

    def plus(self, constant: int) -> Ranged:
        return Ranged(self.value + constant, self.low + constant, self.high + constant)


class Terms:
    """Makes the variables of one model."""

    def __init__(self, model: CpModel) -> None:
        self.model = model
        self.true, self.false = model.new_constant(1), model.new_constant(0)
        self._thresholds: dict[tuple[int, int], tuple[IntVar, Ranged]] = {}

    def literal(self) -> IntVar:
        return self.model.new_bool_var("")

    def whole(self, low: int, high: int) -> IntVar:
        """With an empty range it is `low`, which the constraints on it must then rule out."""
        return self.model.new_int_var(low, max(low, high), "")

    def ranged(self, low: int, high: int) -> Ranged:
        return Ranged(self.whole(low, high), low, max(low, high))

    def constant(self, value: int) -> Ranged:
        return Ranged(self.model.new_constant(value), value, value)

    def greatest(self, items: list[Ranged], low: int = 0) -> Ranged:
        """The maximum of the items, or of none 0. It is known to be at least `low`."""
        if len(items) <= 1:
            return items[0] if items else self.constant(0)
        result = self.ranged(max(low, *(item.low for item in items)), max(item.high for item in items))
        self.model.add_max_equality(result.value, [item.value for item in items])
        return result

    def any_of(self, literals: list[IntVar]) -> IntVar:
        if any(literal is self.true for literal in literals):
            return self.true
        result = self.literal()
        self.model.add_max_equality(result, literals)
        return result

    def at_least(self, x: Ranged, threshold: int) -> IntVar:
        """The literal x ≥ threshold."""
        if not x.low < threshold <= x.high:
            return self.true if threshold <= x.low else self.false
        key = id(x), threshold
        if key not in self._thresholds:
            literal = self.literal()
            self.model.add(x.value >= threshold).only_enforce_if(literal)
            self.model.add(x.value < threshold).only_enforce_if(~literal)
            self._thresholds[key] = literal, x  # x stays alive, so that its id stays its own
        return self._thresholds[key][0]


class Pieces:
    """x cut at knots: x = its least value + Σ part_j, where each part is full before the next begins.

    A function that is linear between the knots is then linear in the parts, with the tightest relaxation.
    Unless `counts` holds, every part and every function is 0.
    """

    def __init__(self, terms: Terms, x: Ranged, knots: ArrayLike, counts: IntVar) -> None:
        model, self.counts = terms.model, counts
        self.knots = np.union1d(np.clip(knots, x.low, x.high).astype(np.int64), [x.low, x.high])
        self.parts: list[IntVar] = []
        reached = counts
        for knot, length in zip(self.knots[1:].tolist(), np.diff(self.knots).tolist(), strict=True):
            full = terms.literal()
            part = full if length == 1 else terms.whole(0, length)
            model.add(part <= length * reached)
            if length > 1:
                model.add(part >= length * full)
            model.add(x.value >= knot).only_enforce_if(full)
            model.add(x.value < knot).only_enforce_if(~full, counts)
            self.parts.append(part)
            reached = full
        model.add(x.value == x.low + LinearExpr.sum(self.parts)).only_enforce_if(counts)

    def of(self, function: Callable[[Ints], Ints]) -> Linear:
        values = function(self.knots)
        slopes = np.diff(values) // np.diff(self.knots)
        return LinearExpr.weighted_sum([self.counts, *self.parts], [int(values[0]), *slopes.tolist()])
