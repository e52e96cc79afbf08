"""Turning a line shop into a general one, with one function for each feature that can be drawn."""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import replace

from remanopt.instances.general import Chain, GeneralMachine, GeneralShop, Option, Product
from remanopt.instances.line_routes import map_options
from remanopt.instances.paper_shops import POWER, TIME, draw, switching_data

DAY = 1440
FAMILIES = "ABCD"
SETUP = (5, 30)


def _parallel(shop: GeneralShop, rng: random.Random) -> GeneralShop:
    """Both end machines and a third of the stations get a second machine, up to a quarter slower."""
    ends = {shop.machines[0].name, shop.machines[-1].name}
    machines, slower = [], {}
    for machine in shop.machines:
        machines.append(machine)
        if machine.name in ends or rng.random() < 1 / 3:
            slower[machine.name] = draw(rng, (100, 125))
            machines.append(GeneralMachine(f"{machine.name}b", *switching_data(rng)))

    def doubled(options: Sequence[Option]) -> list[Option]:
        seconds = [
            Option(f"{option.machine}b", option.time * slower[option.machine] // 100, draw(rng, POWER))
            for option in options
            if option.machine in slower
        ]
        return [*options, *seconds]

    return map_options(replace(shop, machines=machines), doubled)


def _shared(shop: GeneralShop, rng: random.Random) -> GeneralShop:
    """Every line begins at one washer, which is about as busy as a station."""

    def washed(product: Product) -> Product:
        lines = {
            name: [[Option("W", -(-draw(rng, TIME) // len(product.lines)), draw(rng, POWER))], *chain]
            for name, chain in product.lines.items()
        }
        return replace(product, lines=lines)

    machines = [*shop.machines, GeneralMachine("W", *switching_data(rng))]
    return replace(shop, machines=machines, products=list(map(washed, shop.products)))


def _routes(shop: GeneralShop, rng: random.Random) -> GeneralShop:
    """Each product visits a line's stations in an order of its own, and skips a fifth of them."""

    def own(chain: Chain) -> Chain:
        shuffled = sorted(chain, key=lambda _: rng.random())
        return [shuffled[0], *(options for options in shuffled[1:] if rng.random() >= 0.2)]

    products = [
        replace(p, lines={name: own(chain) for name, chain in p.lines.items()}) for p in shop.products
    ]
    return replace(shop, products=products)


def _modes(shop: GeneralShop, rng: random.Random) -> GeneralShop:
    """A third of the machines can work half as long again, at 55% of the power."""
    names = [machine.name for machine in shop.machines]
    two_speeds = set(sorted(names, key=lambda _: rng.random())[: -(-len(names) // 3)])

    def speeds(option: Option) -> list[Option]:
        slow = replace(option, time=option.time * 3 // 2, power=option.power * 55 // 100, mode="slow")
        return [replace(option, mode="fast"), slow] if option.machine in two_speeds else [option]

    return map_options(shop, lambda options: [each for option in options for each in speeds(option)])


def _setups(shop: GeneralShop, rng: random.Random) -> GeneralShop:
    """Products fall into four families. Half the machines need a first setup, and changeovers."""
    families = FAMILIES[: max(2, len(shop.products) // 2)]
    chosen = sorted(shop.machines, key=lambda _: rng.random())[: -(-len(shop.machines) // 2)]
    first_setup = {machine.name: draw(rng, SETUP) for machine in chosen}

    def changing(machine: GeneralMachine) -> GeneralMachine:
        changeovers = {a: {b: draw(rng, SETUP) for b in families if b != a} for a in families}
        return replace(machine, changeovers=changeovers, setup_power=machine.idle_power + draw(rng, (0, 20)))

    shop = map_options(
        shop, lambda options: [replace(o, setup=first_setup.get(o.machine, 0)) for o in options]
    )
    return replace(
        shop,
        machines=[changing(machine) if machine.name in first_setup else machine for machine in shop.machines],
        products=[replace(p, family=families[draw(rng, (0, len(families) - 1))]) for p in shop.products],
    )


def _dates(shop: GeneralShop, rng: random.Random) -> GeneralShop:
    """Releases spread over a third of the busiest machine's work, and due dates over all of it."""
    load = _load(shop)

    def dated(product: Product) -> Product:
        release = draw(rng, (0, load // 3))
        due = release + _length(product) + draw(rng, (0, 2 * load // 3))
        return replace(product, release=release, due=due, weight=draw(rng, (1, 3)))

    return replace(shop, products=list(map(dated, shop.products)))


def _breaks(shop: GeneralShop, rng: random.Random) -> GeneralShop:
    """Half the machines stop for 30 in every 240, each from a time of its own."""
    chosen = sorted(shop.machines, key=lambda _: rng.random())[: -(-len(shop.machines) // 2)]
    firsts, span = {machine.name: draw(rng, (60, 210)) for machine in chosen}, _ample(shop)
    machines = [
        replace(m, breaks=[(begin, begin + 30) for begin in range(firsts.get(m.name, span), span, 240)])
        for m in shop.machines
    ]
    return replace(shop, machines=machines)


def _prices(shop: GeneralShop, rng: random.Random) -> GeneralShop:
    """A price for every 15 until an ample horizon, in a wave of 1,440 with noise. The lowest are negative."""
    horizon = _ample(shop)
    wave = [abs(step % DAY - DAY // 2) * 30 // (DAY // 2) for step in range(0, horizon, 15)]
    prices = [(15 * index, (30 - low + draw(rng, (-3, 3))) / 100) for index, low in enumerate(wave)]
    return replace(shop, horizon=horizon, prices=prices)


FEATURES: dict[str, Callable[[GeneralShop, random.Random], GeneralShop]] = {
    "routes": _routes,
    "shared": _shared,
    "parallel": _parallel,
    "modes": _modes,
    "setups": _setups,
    "dates": _dates,
    "breaks": _breaks,
    "prices": _prices,
}


def _load(shop: GeneralShop) -> int:
    """The work of the busiest machine, if every operation takes its first option."""
    loads = dict.fromkeys((machine.name for machine in shop.machines), 0.0)
    for product in shop.products:
        for _, _, (option, *_) in product.operations:
            loads[option.machine] += option.time + option.setup
    return math.ceil(max(loads.values()))


def _length(product: Product) -> int:
    def time(chain: Chain) -> float:
        return sum(options[0].time for options in chain)

    longest_line = max(map(time, product.lines.values()), default=0)
    return math.ceil(time(product.disassembly) + longest_line + time(product.assembly))


def _ample(shop: GeneralShop) -> int:
    """A time that leaves room to wait for good prices."""
    latest_release = math.ceil(max(product.release for product in shop.products))
    return latest_release + 2 * (_load(shop) + max(map(_length, shop.products)))
