"""The Pyomo MILP of a general shop, without breaks or prices. docs/models.md has the equations.

Times are in grid steps. A *visit* (m, o) is operation o on one of the machines that it may use. Each function
after `fill` adds one feature, and only the variables that this shop needs for it.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations

import pyomo.core as pyo

from remanopt.models.milp.general_frame import GeneralFrame
from remanopt.models.milp.line_model import Expression, Model, for_each
from remanopt.schedules.search.general_grid import UNLISTED


def build(frame: GeneralFrame) -> Model:
    """The schedules that end by `frame.latest`, with `makespan`, `tardiness` and `energy`; no objective."""
    return fill(pyo.ConcreteModel(name="remanopt"), frame)


def fill(model: Model, frame: GeneralFrame) -> Model:
    for feature in (add_options, add_routes, add_dates, add_orders, add_setups, add_switching, add_machines):
        feature(model, frame)
    add_time_on(model, frame)
    add_energy(model, frame)
    return model


def visits(model: Model, frame: GeneralFrame, m: int, o: int) -> Expression:
    """Whether operation o runs on machine m."""
    if frame.is_certain(m, o):
        return 1
    return sum(model.chosen[k] for k in frame.options[m, o])


def work(model: Model, frame: GeneralFrame, m: int) -> Expression:
    return sum(frame.time[k] * model.chosen[k] for o in frame.operations[m] for k in frame.options[m, o])


def before(model: Model, frame: GeneralFrame, a: int, b: int) -> Expression:
    """Whether operation a comes before b, if they share a machine."""
    if a > b:
        return 1 - before(model, frame, b, a)
    if frame.precedes(a, b):
        return 1
    p, q = frame.product[a], frame.product[b]
    return model.product_before[p, q] if frame.has_one_order and p != q else model.before[a, b]


def setup(model: Model, frame: GeneralFrame, m: int, o: int) -> Expression:
    return model.setup[m, o] if m in frame.with_setups else 0


def sleep(model: Model, frame: GeneralFrame, m: int, o: int) -> Expression:
    """How long machine m is off after operation o, or after time 0 for UNLISTED."""
    return model.sleep[m, o] if m in frame.least_off else 0


def _times(keys: Sequence[object], most: int) -> Expression:
    """They are whole anyway. Left continuous, HiGHS can spend minutes tightening their bounds by crumbs."""
    return pyo.Var(keys, domain=pyo.Integers, bounds=(0, most))


def add_options(model: Model, frame: GeneralFrame) -> None:
    grid, operations = frame.grid, range(frame.grid.operation_count)
    model.chosen = pyo.Var(
        range(len(frame.time)), domain=pyo.Binary, bounds=lambda _, k: (0, frame.is_allowed[k])
    )
    model.start = pyo.Var(operations, domain=pyo.Integers, bounds=lambda _, o: frame.start_range(o))
    model.end = pyo.Expression(
        operations,
        rule=lambda _, o: model.start[o] + sum(frame.time[k] * model.chosen[k] for k in grid.options_of(o)),
    )
    model.one_option = for_each(operations, lambda o: sum(model.chosen[k] for k in grid.options_of(o)) == 1)


def add_routes(model: Model, frame: GeneralFrame) -> None:
    model.makespan = pyo.Var(domain=pyo.Integers, bounds=(0, frame.latest))
    model.routes = for_each(frame.arcs, lambda a, b: model.start[b] >= model.end[a])
    model.end_by_makespan = for_each(frame.lasts, lambda o: model.end[o] <= model.makespan)
    # A later makespan could make a last gap long enough to switch off.
    if frame.grid.rules.on_until == "makespan":
        add_true_makespan(model, frame)


def add_true_makespan(model: Model, frame: GeneralFrame) -> None:
    if frame.lasts:
        hold_at_latest_end(model, model.makespan, model, frame.lasts, frame.latest)
    else:
        model.makespan.setub(0)


def hold_at_latest_end(block: Model, time: Expression, model: Model, lasts: list[int], latest: int) -> None:
    """One of the operations `lasts` ends at `time` or later."""
    block.is_last = pyo.Var(lasts, domain=pyo.Binary)
    block.one_last = pyo.Constraint(expr=sum(block.is_last.values()) == 1)
    block.last_ends = for_each(lasts, lambda o: time <= model.end[o] + latest * (1 - block.is_last[o]))


def add_dates(model: Model, frame: GeneralFrame) -> None:
    """Releases are in the range of each start. A product without operations is complete at 0."""
    due, weight = frame.grid.due.tolist(), frame.grid.weight.tolist()
    weighted = [p for p, own in enumerate(weight) if own]
    model.late = pyo.Var(weighted, bounds=lambda _, p: (max(0, -due[p]), max(0, frame.latest - due[p])))
    model.define_late = for_each(
        (o for o in frame.lasts if weight[frame.product[o]]),
        lambda o: model.late[frame.product[o]] >= model.end[o] - due[frame.product[o]],
    )
    model.tardiness = pyo.Expression(expr=sum(weight[p] * model.late[p] for p in weighted))


def add_orders(model: Model, frame: GeneralFrame) -> None:
    """Under permutation sequencing, operations of two products come in the order of the products."""
    pairs = {pair for own in frame.operations.values() for pair in frame.in_time(combinations(own, 2))}
    own_order = (
        (a, b)
        for a, b in sorted(pairs)
        if not frame.precedes(a, b) and not (frame.has_one_order and frame.product[a] != frame.product[b])
    )
    model.before = pyo.Var(list(own_order), domain=pyo.Binary)
    products = range(frame.grid.product_count * frame.has_one_order)
    x = model.product_before = pyo.Var(list(combinations(products, 2)), domain=pyo.Binary)
    model.total_order = for_each(
        frame.in_time(combinations(products, 3)), lambda p, q, r: (0, x[p, q] + x[q, r] - x[p, r], 1)
    )


def add_setups(model: Model, frame: GeneralFrame) -> None:
    """The options used on a machine form one path, which begins at UNLISTED."""

    def links(m: int) -> Iterator[tuple[int, int]]:
        own = [k for o in frame.operations[m] for k in frame.options[m, o]]
        yield from ((UNLISTED, k) for k in own)
        for j, k in frame.in_time(permutations(own, 2)):
            if frame.operation[j] != frame.operation[k] and not frame.precedes(
                frame.operation[k], frame.operation[j]
            ):
                yield j, k

    follows = model.follows = pyo.Var(
        [link for m in frame.with_setups for link in links(m)], domain=pyo.Binary
    )
    into: dict[int, list[int]] = {}
    out_of: dict[int, list[int]] = {}
    for j, k in follows:
        into.setdefault(k, []).append(j)
        out_of.setdefault(j, []).append(k)
    firsts = out_of.pop(UNLISTED, [])
    model.one_previous = for_each(into, lambda k: sum(follows[j, k] for j in into[k]) == model.chosen[k])
    model.one_next = for_each(out_of, lambda j: sum(follows[j, k] for k in out_of[j]) <= model.chosen[j])
    model.one_first = for_each(
        frame.with_setups, lambda m: sum(follows[UNLISTED, k] for k in firsts if frame.machine[k] == m) <= 1
    )
    model.follow_order = for_each(
        ((j, k) for j, k in follows if j != UNLISTED),
        lambda j, k: follows[j, k] <= before(model, frame, frame.operation[j], frame.operation[k]),
    )

    def length(_: Model, m: int, o: int) -> Expression:
        return sum(
            time * follows[j, k]
            for k in frame.options[m, o]
            for j, time in zip(into[k], frame.grid.setup_between(into[k], k).tolist(), strict=True)
        )

    model.setup = pyo.Expression(
        [visit for visit in frame.options if visit[0] in frame.with_setups], rule=length
    )
    model.setup_begins = for_each(
        model.setup, lambda m, o: model.start[o] - model.setup[m, o] >= frame.earliest_setup(o)
    )


def add_switching(model: Model, frame: GeneralFrame) -> None:
    """A machine sleeps only if it is switched off, and then for long enough."""
    gaps = [(m, o) for m in frame.least_off for o in (UNLISTED, *frame.operations[m])]
    from_zero = frame.grid.rules.on_from == "zero"
    off = model.off = pyo.Var(
        gaps, domain=pyo.Binary, bounds=lambda _, m, o: (0, int(from_zero or o != UNLISTED))
    )
    model.sleep = _times(gaps, frame.latest)
    model.least_sleep = for_each(gaps, lambda m, o: model.sleep[m, o] >= frame.least_off[m] * off[m, o])
    model.most_sleep = for_each(gaps, lambda m, o: model.sleep[m, o] <= frame.latest * off[m, o])
    model.off_after_work = for_each(
        ((m, o) for m, o in gaps if o != UNLISTED), lambda m, o: off[m, o] <= visits(model, frame, m, o)
    )


def add_machines(model: Model, frame: GeneralFrame) -> None:
    """One thing at a time: the earlier operation, its sleep, the later one's setup."""

    def rule(m: int, a: int, b: int) -> Expression:
        big_m = frame.latest - frame.least_begin(m, b)
        excuses = before(model, frame, b, a) + 2 - visits(model, frame, m, a) - visits(model, frame, m, b)
        free = model.end[a] + sleep(model, frame, m, a)
        return model.start[b] - setup(model, frame, m, b) >= free - big_m * excuses

    pairs = ((m, a, b) for m, own in frame.operations.items() for a, b in permutations(own, 2))
    model.one_at_a_time = for_each(
        (key for key in frame.in_time(pairs) if not frame.precedes(key[2], key[1])), rule
    )


def add_time_on(model: Model, frame: GeneralFrame) -> None:
    """A machine is on from `on_at` to `off_at`, and idles for what its work, setups and sleep leave."""
    machines, rules = list(frame.operations), frame.grid.rules
    model.used = pyo.Var(machines, domain=pyo.Binary)
    model.on_at = _times(machines, 0 if rules.on_from == "zero" else frame.latest)
    model.off_at, model.idle = _times(machines, frame.latest), _times(machines, frame.latest)

    def excuse(m: int, o: int) -> Expression:
        return frame.latest * (1 - visits(model, frame, m, o))

    def begins(m: int, o: int) -> Expression:
        awake = model.on_at[m] + sleep(model, frame, m, UNLISTED)
        return awake <= model.start[o] - setup(model, frame, m, o) + excuse(m, o)

    def span(m: int) -> Expression:
        filled = sum(setup(model, frame, m, o) + sleep(model, frame, m, o) for o in frame.operations[m])
        busy = work(model, frame, m) + filled + sleep(model, frame, m, UNLISTED)
        return model.off_at[m] - model.on_at[m] == busy + model.idle[m]

    model.in_use = for_each(frame.options, lambda m, o: model.used[m] >= visits(model, frame, m, o))
    model.on_before = for_each(frame.options, begins)
    model.off_after = for_each(
        frame.options, lambda m, o: model.off_at[m] >= model.end[o] + sleep(model, frame, m, o) - excuse(m, o)
    )
    model.span = for_each(machines, span)
    if rules.on_until == "makespan":
        model.on_until = for_each(
            machines, lambda m: model.off_at[m] >= model.makespan - frame.latest * (1 - model.used[m])
        )
    # Redundant, for speed: a machine begins after the least head, and ends before the least tail.
    model.least_tail = for_each(
        machines, lambda m: model.off_at[m] <= model.makespan - frame.least_tail(m) * model.used[m]
    )
    model.least_head = for_each(
        machines if rules.on_from == "first" else [],
        lambda m: model.on_at[m] >= min(frame.least_begin(m, o) for o in frame.operations[m]) * model.used[m],
    )


def add_energy(model: Model, frame: GeneralFrame) -> None:
    grid = frame.grid
    idle_power, setup_power, cycle = grid.idle_power.tolist(), grid.setup_power.tolist(), grid.cycle.tolist()
    model.energy = pyo.Expression(
        expr=sum(energy * model.chosen[k] for k, energy in enumerate((grid.time * grid.power).tolist()))
        + sum(setup_power[m] * model.setup[m, o] for m, o in model.setup)
        + sum(
            idle_power[m] * model.idle[m] + cycle[m] * grid.rules.first_cycle * model.used[m]
            for m in model.idle
        )
        + sum(cycle[m] * model.off[m, o] for m, o in model.off)
        + grid.base_power * model.makespan
    )
