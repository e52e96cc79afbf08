"""Between the whole numbers of curves and the objectives in the shop's units."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Axes:
    """The first objective is x × `first_unit`, and the second is (y + `offset`) × `second_unit`."""

    first_unit: Fraction
    second_unit: Fraction
    offset: int

    def first(self, x: int) -> float:
        return in_units(x, self.first_unit)

    def second(self, y: int) -> float:
        return in_units(int(y) + self.offset, self.second_unit)


def in_units(count: int, unit: Fraction) -> float:
    """`count` × `unit`: an int if it is whole, else the nearest float."""
    numerator, denominator = int(count) * unit.numerator, unit.denominator
    return numerator // denominator if numerator % denominator == 0 else numerator / denominator
