"""Random shops from the distributions of Zhou and Liu (2018)."""

import random

from remanopt.common import limits
from remanopt.common.errors import InputError, shown
from remanopt.common.values import as_whole
from remanopt.instances.shop import Line, Machine, Shop

TIME = (10, 100)
POWER = (50, 100)
IDLE_POWER = (20, 50)
SWITCH_TIME = (20, 50)
SWITCH_POWER = (20, 80)


def paper_shop(products: int, lines: int, seed: int, stations: tuple[int, int] | None) -> Shop:
    products, lines = as_whole(products, "products", least=1), as_whole(lines, "lines")
    seed = as_whole(seed, "the seed")
    limits.check_size(products, lines + 2)
    usual = (7, 9) if lines >= 7 else (2, 4)
    span = usual if stations is None else _station_span(stations)
    name = f"paper-{products}x{lines}-{seed}"
    rng = random.Random(name)
    lengths = [draw(rng, span) for _ in range(lines)]
    limits.check_size(products, sum(lengths) + 2)

    def machine(name: str) -> Machine:
        return powered(name, tuple(draw(rng, TIME) for _ in range(products)), rng)

    return Shop(
        name if span == usual else f"{name} with {span[0]}-{span[1]} stations",
        numbered_products(products),
        machine("D"),
        tuple(
            Line(f"L{line}", tuple(machine(f"L{line}S{step + 1}") for step in range(length)))
            for line, length in enumerate(lengths, 1)
        ),
        machine("A"),
    )


def numbered_products(count: int) -> tuple[str, ...]:
    """P1, P2 and so on."""
    return tuple(f"P{number}" for number in range(1, count + 1))


def _station_span(stations: tuple[int, int]) -> tuple[int, int]:
    if not isinstance(stations, tuple | list) or len(stations) != 2:
        raise InputError(f"stations must be a pair, the least and the most, not {shown(stations)}")
    least = as_whole(stations[0], "the least number of stations", least=1)
    return least, as_whole(stations[1], "the most stations", least=least)


def powered(name: str, time: tuple[float, ...], rng: random.Random) -> Machine:
    return Machine(name, time, tuple(draw(rng, POWER) for _ in time), *switching_data(rng))


def switching_data(rng: random.Random) -> tuple[int, int, int, int, int]:
    """The idle power; and the time and power of switching on, and of switching off."""
    idle_power, on_time, on_power = draw(rng, IDLE_POWER), draw(rng, SWITCH_TIME), draw(rng, SWITCH_POWER)
    return idle_power, on_time, on_power, draw(rng, SWITCH_TIME), draw(rng, SWITCH_POWER)


def draw(rng: random.Random, span: tuple[int, int]) -> int:
    # random() is the one method whose sequence Python promises to keep.
    low, high = span
    return low + int(rng.random() * (high - low + 1))
