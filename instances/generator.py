"""Random shops, and random energy data for shops that have none."""

import random
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import overload

from remanopt.common.errors import InputError, listed, shown, suggestion
from remanopt.common.values import as_whole
from remanopt.instances.drawn_features import FEATURES
from remanopt.instances.general import AnyShop, GeneralMachine, GeneralShop, Option
from remanopt.instances.line_routes import as_general, map_options
from remanopt.instances.paper_shops import POWER, draw, paper_shop, powered, switching_data
from remanopt.instances.shop import Line, Machine, Shop

_Stations = tuple[int, int] | None


@overload
def generate(products: int, lines: int, seed: int = 1, *, stations: _Stations = None) -> Shop: ...
@overload
def generate(
    products: int, lines: int, seed: int = 1, *, stations: _Stations = None, features: str | Iterable[str]
) -> AnyShop: ...
def generate(
    products: int,
    lines: int,
    seed: int = 1,
    *,
    stations: _Stations = None,
    features: str | Iterable[str] = (),
) -> AnyShop:
    """A random shop, the same for the same arguments on every platform and in every release.

    Args:
        products: How many products.
        lines: How many rework lines.
        seed: Of the random choices.
        stations: The least and the most stations on a line. As in the paper, 2 to 4 by default, and 7 to 9
            from seven lines up.
        features: What to add to the paper's line shop: any of routes, shared, parallel, modes, setups, dates,
            breaks and prices, as a list or with commas between them; or "all".
    """
    line_shop, wanted = paper_shop(products, lines, seed, stations), _features(features)
    if not wanted:
        return line_shop
    shop = as_general(line_shop)
    for feature in wanted:
        shop = FEATURES[feature](shop, random.Random(f"{line_shop.name} {feature}"))
    return replace(shop, name="-".join([line_shop.name, *wanted]))


def _features(given: str | Iterable[str]) -> list[str]:
    if not isinstance(given, Iterable):
        raise InputError(f"features must be a list of names, not {shown(given)}")
    names = [str(name).strip().lower() for name in (given.split(",") if isinstance(given, str) else given)]
    for name in names:
        if name not in ("", "all", *FEATURES):
            choices = listed([*FEATURES, "all"], most=len(FEATURES) + 1)
            raise InputError(
                f"there is no feature {shown(name)}. Choose from {choices}{suggestion(name, FEATURES)}"
            )
    return [feature for feature in FEATURES if feature in names or "all" in names]


@overload
def with_energy(shop: Shop, seed: int) -> Shop: ...
@overload
def with_energy(shop: GeneralShop, seed: int) -> GeneralShop: ...
def with_energy(shop: AnyShop, seed: int) -> AnyShop:
    """The shop's own operation times, with all energy data drawn from the paper's distributions."""
    rng = random.Random(as_whole(seed, "--energy-seed"))

    def machine(given: Machine) -> Machine:
        return powered(given.name, given.time, rng)

    def options(given: Sequence[Option]) -> list[Option]:
        return [replace(option, power=draw(rng, POWER)) for option in given]

    if isinstance(shop, GeneralShop):
        machines = [
            GeneralMachine(m.name, *switching_data(rng), m.setup_power, m.changeovers, m.breaks)
            for m in shop.machines
        ]
        return replace(map_options(shop, options), machines=machines)
    return replace(
        shop,
        disassembly=machine(shop.disassembly),
        lines=tuple(Line(line.name, tuple(map(machine, line.stations))) for line in shop.lines),
        assembly=machine(shop.assembly),
    )
