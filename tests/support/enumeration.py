"""The exact front of a tiny problem of any kind, from trying every option and start.

It shares no arithmetic with the solvers or the checker. Operations are placed in the order of their starts,
so each schedule comes up once. A branch ends where a cheaper one has led to the same situation, or where the
plainest bounds rule it out. Two products of three operations, with times up to 4 steps, take about 0.05 s.
"""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np

from remanopt.instances.line_routes import as_general
from remanopt.schedules.kept import Kept
from support.enumeration_search import NONE, StepShop, search


def enumerated_front(problem):
    """The non-dominated pairs of the problem's objectives, in the shop's units. Empty if there is none."""
    assert problem.constraints is None
    shop, first_unit, second_unit = _in_steps(problem)
    weight_step = max(1, math.gcd(*shop.products[:, 2].tolist())) if shop.tardiness else 1
    shop.products[:, 2] //= weight_step
    latest = sum(weight * max(0, shop.horizon - due) for _, due, weight in shop.products.tolist())
    best = np.full(1 + (latest if shop.tardiness else shop.horizon), NONE)
    search(shop, *_least_needs(shop), best)
    return [
        (_number(first * weight_step * first_unit), _number(second * second_unit))
        for first, (before, second) in enumerate(pairwise([NONE, *best.tolist()]))
        if second < before
    ]


def _least_needs(shop):
    """Each operation's least time to its product's end, and its least work; and the least price."""
    cheapest, count = int(np.diff(shop.paid).min(initial=NONE)), len(shop.operations)
    own = [shop.options[shop.options[:, 0] == operation] for operation in range(count)]
    tail = np.zeros(count, dtype=np.int64)
    for operation in reversed(range(count)):
        after = tail[shop.operations[:, 1] >> operation & 1 == 1]
        tail[operation] = own[operation][:, 2].min() + after.max(initial=0)
    work = np.array([cheapest * (rows[:, 2] * rows[:, 3]).min() for rows in own], dtype=np.int64)
    return tail, work, cheapest


def _in_steps(problem):
    shop, rules, kept = as_general(problem.shop), problem.rules, problem.kept or Kept(0, ())
    step = _step(shop, kept)

    def steps(time):
        return int(_exact(time) / step)

    def machines_of(operation):
        return {option.machine for number, _, option in options if number == operation}

    operations, options, products = _routes(shop, kept, steps)
    rows = {machine.name: row for row, machine in enumerate(shop.machines)}
    setup = [[steps(_setup(shop, rows, earlier, later)) for later in options] for earlier in [*options, None]]
    machines = [
        (
            *(_milli(m.idle_power), steps(m.on_time), _milli(m.on_power), steps(m.off_time)),
            *(_milli(m.off_power), _milli(m.idle_power if m.setup_power is None else m.setup_power)),
            sum(1 << number for number in range(len(operations)) if machines_of(number) == {m.name}),
        )
        for m in shop.machines
    ]
    margin = max((on + off for _, on, _, off, *_ in machines), default=0)
    # A stretch in which nothing is busy, longer than any cycle, can be cut short at no loss.
    lull = margin
    if shop.peak_power is not None:  # more than the solvers allow, so that their limit is put to the test
        paying = [(on * up + off * down) // idle for idle, on, up, off, down, *_ in machines if idle]
        lull = max([2 * margin, *paying]) + 2
    wait = lull + max((time for row in setup for time in row), default=0)
    dates = [kept.moment, *(each.start for each in kept.operations), *(p.release for p in shop.products)]
    settled = steps(max(dates + [end for m in shop.machines for _, end in m.breaks]))
    is_cost = problem.objectives.second == "cost"
    enough = settled + len(operations) * (wait + max((steps(o.time) for _, _, o in options), default=0))
    horizon = enough if shop.horizon is None else steps(shop.horizon)
    clock = [count * step for count in range(-margin, horizon + margin + 1)]
    prices = [_price(shop, time) if is_cost else Fraction(1) for time in clock]
    parts = math.lcm(*(price.denominator for price in prices))
    is_open = [
        [not any(steps(begin) <= time < steps(end) for begin, end in m.breaks) for time in range(horizon + 1)]
        for m in shop.machines
    ]
    whole = StepShop(
        _table([(number, rows[o.machine], steps(o.time), _milli(o.power)) for number, _, o in options], 4),
        np.array(setup, dtype=np.int64),
        *(_table(operations, 4), _table(products, 3), _table(machines, 7), _table(is_open, horizon + 1)),
        np.cumsum([0, *(int(price * parts) for price in prices)]),
        *(
            margin,
            steps(kept.moment),
            horizon,
            horizon if is_cost else settled,
            wait - lull,
            _milli(rules.base_power),
            NONE if shop.peak_power is None else _milli(shop.peak_power),
            lull,
        ),
        *(rules.sequencing == "permutation", rules.switching, rules.on_from == "zero"),
        *(rules.on_until == "makespan", rules.first_cycle, problem.objectives.first == "tardiness"),
    )
    kwh = Fraction(shop.units.kwh).limit_denominator(10**13) if is_cost and shop.units.kwh else 1
    return whole, step / 1000 if whole.tardiness else step, step * kwh / parts / 1000


def _routes(shop, kept, steps):
    """Rows of operations and of products, and each option as (operation, family, option)."""
    fixed = {(each.product, each.operation): each for each in kept.operations}
    operations, options, products = [], [], []
    for number, product in enumerate(shop.products):
        first = len(operations)
        chains = [
            (0, product.disassembly),
            *((1, line) for line in product.lines.values()),
            (2, product.assembly),
        ]
        places = [(stage, key, ways) for key, (stage, chain) in enumerate(chains) for ways in chain]
        for place, (stage, key, ways) in enumerate(places):
            before = [k for k, other in enumerate(places[:place]) if other[0] < stage or other[1] == key]
            own = fixed.get((number, place))
            options += [
                (first + place, product.family_name, way) for way in ([ways[own.option]] if own else ways)
            ]
            mask = sum(1 << first + k for k in before)
            operations.append((number, mask, steps(product.release), steps(own.start) if own else -1))
        weight = 0 if product.due is None else _milli(product.weight)
        products.append(((1 << len(operations)) - (1 << first), steps(product.due or 0), weight))
    return operations, options, products


def _setup(shop, rows, earlier, later):
    _, family, option = later
    if earlier is None:
        return option.setup
    listed = shop.machines[rows[option.machine]].changeovers.get(earlier[1], {})
    return listed.get(family, 0 if earlier[1] == family else option.setup)


def _price(shop, time):
    return _exact([shop.prices[0][1], *(price for begin, price in shop.prices if _exact(begin) <= time)][-1])


def _step(shop, kept):
    times = [shop.horizon or 0, kept.moment, *(each.start for each in kept.operations)]
    times += [begin for begin, _ in shop.prices]
    for m in shop.machines:
        times += [m.on_time, m.off_time, *(time for pair in m.breaks for time in pair)]
        times += [time for row in m.changeovers.values() for time in row.values()]
    for product in shop.products:
        times += [product.release, product.due or 0]
        times += [time for each in product.operations for o in each.options for time in (o.time, o.setup)]
    steps = (Fraction(1, 10**decimals) for decimals in range(4))
    return next(step for step in steps if all(_exact(time) % step == 0 for time in times))


def _table(rows, width):
    return np.array(rows, dtype=np.int64).reshape(-1, width)


def _exact(value):
    return Fraction(value if isinstance(value, int) else str(value))


def _milli(value):
    return int(_exact(value) * 1000)


def _number(value):
    return int(value) if value.denominator == 1 else float(value)
