"""An order of the products, as a user gives it. Kernels do not check indices, so every order passes here."""

import csv
from collections.abc import Iterable
from numbers import Real

import numpy as np

from remanopt.common.errors import InputError, listed, shown
from remanopt.common.values import tidy
from remanopt.instances.general import AnyShop, product_names
from remanopt.instances.grid import Ints

Order = str | Iterable[str] | Iterable[int]


def order_of(shop: AnyShop, order: Order, where: str = "order") -> Ints:
    """Product numbers, from names, from numbers that count from 0, or from text such as "P3,P1,P2".

    In text, a name that holds a comma stands in double quotes.
    """
    if not isinstance(order, Iterable):
        raise InputError(f"{where}: expected a list of products, not {shown(order)}")
    names = product_names(shop)
    numbers: dict[object, int] = {name: number for number, name in enumerate(names)}
    numbers |= {number: number for number in range(len(names))}
    row = []
    for item in _split(order, where) if isinstance(order, str) else order:
        if isinstance(item, bool) or not isinstance(item, str | Real) or item not in numbers:
            raise InputError(f"{where}: {_unknown(names, item)}")
        row.append(numbers[item])
    counts = np.bincount(np.array(row, dtype=np.int64), minlength=len(names))
    faults = [
        f"{fault}: {listed([names[product] for product in np.flatnonzero(wrong)])}"
        for fault, wrong in (("repeated", counts > 1), ("missing", counts == 0))
        if wrong.any()
    ]
    if faults:
        raise InputError(f"{where}: each product must come exactly once; {'; '.join(faults)}")
    return np.array(row, dtype=np.int64)


def _split(text: str, where: str) -> list[str]:
    try:
        return [tidy(name) for name in next(csv.reader([text.strip()], skipinitialspace=True))]
    except csv.Error as error:
        raise InputError(f"{where}: expected product names with commas between them, on one line") from error


def _unknown(names: tuple[str, ...], item: object) -> str:
    if isinstance(item, str):
        return f"there is no product {shown(str(item))}; the products are {listed(names)}"
    return f"{item} is not a product's name, nor its number from 0 to {len(names) - 1}"
