"""The two objectives of a front."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from remanopt.common.errors import InputError, shown
from remanopt.instances.general import AnyShop, GeneralShop

GivenObjectives = str | Sequence[str] | None


class Objectives(NamedTuple):
    """What a front trades off: one measure of time against one of energy."""

    first: Literal["makespan", "tardiness"] = "makespan"
    second: Literal["energy", "cost"] = "energy"


DEFAULT = Objectives()


def measures_of(shop: AnyShop) -> tuple[str, ...]:
    """What each of the shop's schedules states: makespan, energy, and tardiness and cost if it has them."""
    return tuple(dict.fromkeys([*DEFAULT, *objectives_of(shop)]))


def objectives_of(shop: AnyShop, given: GivenObjectives = None) -> Objectives:
    """The objectives that a pair or a text such as "tardiness,energy" names, or else the shop's default."""
    is_due = isinstance(shop, GeneralShop) and any(product.due is not None for product in shop.products)
    is_priced = isinstance(shop, GeneralShop) and bool(shop.prices)
    if given is None:
        return Objectives("tardiness" if is_due else "makespan", "cost" if is_priced else "energy")
    names = given.split(",") if isinstance(given, str) else given if isinstance(given, Sequence) else ()
    match [str(name).strip().lower() for name in names]:
        case ["makespan" | "tardiness" as first, "energy" | "cost" as second]:
            objectives = Objectives(first, second)
        case _:
            raise InputError(
                "the objectives must be A,B with A makespan or tardiness and B energy or cost, "
                f"not {shown(given)}"
            )
    if objectives.first == "tardiness" and not is_due:
        raise InputError(f"{shop.name}: tardiness cannot be an objective, since no product has a due date")
    if objectives.second == "cost" and not is_priced:
        raise InputError(f"{shop.name}: cost cannot be an objective, since the shop has no prices")
    return objectives
