"""Random shops from the distributions of Zhou and Liu (2018)."""

import random
from dataclasses import replace

from remanopt.common import limits
from remanopt.common.errors import InputError, shown
from remanopt.common.values import as_whole
from remanopt.instances.shop import Line, Machine, Shop

TIME = (10, 100)
POWER = (50, 100)
IDLE_POWER = (20, 50)
SWITCH_TIME = (20, 50)
SWITCH_POWER = (20, 80)


def generate(products: int, lines: int, seed: int = 1, *, stations: tuple[int, int] | None = None) -> Shop:
    """A random shop, the same for the same arguments on every platform and in every release.

    `stations` is the least and the most stations on a line. As in the paper, it is 2 to 4 by default,
    and 7 to 9 from seven lines up.
    """
    products, lines = as_whole(products, "products", least=1), as_whole(lines, "lines")
    seed = as_whole(seed, "the seed")
    limits.check_size(products, lines + 2)
    usual = (7, 9) if lines >= 7 else (2, 4)
    span = usual if stations is None else _station_span(stations)
    name = f"paper-{products}x{lines}-{seed}"
    rng = random.Random(name)
    lengths = [_draw(rng, span) for _ in range(lines)]
    limits.check_size(products, sum(lengths) + 2)

    def machine(name: str) -> Machine:
        return _powered(name, tuple(_draw(rng, TIME) for _ in range(products)), rng)

    return Shop(
        name if span == usual else f"{name} with {span[0]}-{span[1]} stations",
        product_names(products),
        machine("D"),
        tuple(
            Line(f"L{line}", tuple(machine(f"L{line}S{step + 1}") for step in range(length)))
            for line, length in enumerate(lengths, 1)
        ),
        machine("A"),
    )


def with_energy(shop: Shop, seed: int) -> Shop:
    """The shop's own operation times, with all energy data drawn from the paper's distributions."""
    rng = random.Random(as_whole(seed, "--energy-seed"))

    def powered(machine: Machine) -> Machine:
        return _powered(machine.name, machine.time, rng)

    return replace(
        shop,
        disassembly=powered(shop.disassembly),
        lines=tuple(Line(line.name, tuple(map(powered, line.stations))) for line in shop.lines),
        assembly=powered(shop.assembly),
    )


def product_names(count: int) -> tuple[str, ...]:
    """P1, P2 and so on."""
    return tuple(f"P{number}" for number in range(1, count + 1))


def _station_span(stations: tuple[int, int]) -> tuple[int, int]:
    if not isinstance(stations, tuple | list) or len(stations) != 2:
        raise InputError(f"stations must be a pair, the least and the most, not {shown(stations)}")
    least = as_whole(stations[0], "the least number of stations", least=1)
    return least, as_whole(stations[1], "the most stations", least=least)


def _powered(name: str, time: tuple[float, ...], rng: random.Random) -> Machine:
    return Machine(
        name,
        time,
        power=tuple(_draw(rng, POWER) for _ in time),
        idle_power=_draw(rng, IDLE_POWER),
        on_time=_draw(rng, SWITCH_TIME),
        on_power=_draw(rng, SWITCH_POWER),
        off_time=_draw(rng, SWITCH_TIME),
        off_power=_draw(rng, SWITCH_POWER),
    )


def _draw(rng: random.Random, span: tuple[int, int]) -> int:
    # random() is the one method whose sequence Python promises to keep.
    low, high = span
    return low + int(rng.random() * (high - low + 1))
