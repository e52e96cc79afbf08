"""The Pyomo MILP. Numbers 4 to 15 are those of Zhou and Liu (2018); docs/models.md has the equations.

`C[m, p]` is when machine m completes product p. Each function after `build` adds one family of
constraints, to a model that holds its `Frame`.
"""

from collections.abc import Callable, Iterable
from typing import Any

import pyomo.core as pyo

from remanopt.models.frame import Frame
from remanopt.models.warm_start import WarmStart

Model = Any  # Pyomo makes a model's attributes at run time
Expression = Any


def build(frame: Frame) -> Model:
    """The schedules that keep to the frame's window of makespans. It has no objective yet."""
    model = pyo.ConcreteModel(name="remanopt")
    add_variables(model, frame)
    for family in FAMILIES:
        family(model, frame)
    return model


def add_variables(model: Model, frame: Frame) -> None:
    def completion_range(_: Model, m: int, p: int) -> tuple[int, ...]:
        return tuple(start + frame.time[m][p] for start in frame.start_range(m, p))

    def shift_range(_: Model, m: int, *product: int) -> tuple[int, int]:
        return frame.shift_range(m)

    question = frame.question
    model.makespan = pyo.Var(bounds=(question.low, question.high))
    model.C = pyo.Var(frame.operations, bounds=completion_range)
    model.kit = pyo.Var(frame.products.get(frame.assembly, []), bounds=(0, question.high))
    model.x = pyo.Var(list(frame.choices()), domain=pyo.Binary)  # (15)
    model.shift = pyo.Var([(m, p) for m, p in frame.operations if m in frame.stations], bounds=shift_range)
    model.first_shift = pyo.Var(list(frame.products), bounds=shift_range)
    model.last_shift = pyo.Var(list(frame.products), bounds=shift_range)
    model.is_first = pyo.Var(frame.candidates, domain=pyo.Binary)
    model.is_last = pyo.Var(frame.candidates, domain=pyo.Binary)
    model.idle = pyo.Var(list(frame.idle_power), bounds=lambda _, m: (0, frame.most_idle[m]))
    model.off = pyo.Var(frame.switchable, domain=pyo.Binary)
    model.sleep = pyo.Var(frame.switchable, bounds=lambda _, m, p: (0, frame.slack[m]))


def before(model: Model, frame: Frame, m: int, p: int, q: int) -> Expression:
    """The paper's x, y or z: whether p comes anywhere before q. They are one under permutation sequencing."""
    sequence = frame.sequence_of(m)
    return model.x[sequence, p, q] if p < q else 1 - model.x[sequence, q, p]


def start(model: Model, frame: Frame, m: int, p: int) -> Expression:
    return model.C[m, p] - frame.time[m][p]


def work_before(model: Model, frame: Frame, m: int, p: int) -> Expression:
    return sum(frame.time[m][q] * before(model, frame, m, q, p) for q in frame.products[m] if q != p)


def sleep(model: Model, frame: Frame, m: int, p: int) -> Expression:
    """How long machine m is off after product p."""
    return model.sleep[m, p] if m in frame.cycle else 0


def avoidable_energy(model: Model, frame: Frame) -> Expression:
    idling = sum(power * model.idle[m] for m, power in frame.idle_power.items())
    return idling + sum(frame.cycle[m] * model.off[m, p] for m, p in frame.switchable)


def for_each(keys: Iterable[Any], rule: Callable[..., Expression]) -> Any:
    return pyo.Constraint(list(keys), rule=lambda _, *key: rule(*key))


def _one_at_a_time(model: Model, frame: Frame, machines: Iterable[int]) -> Any:
    def rule(m: int, p: int, q: int) -> Expression:
        big_m = frame.question.high - frame.tail[m, p] - frame.head[m, q]
        return start(model, frame, m, q) >= model.C[m, p] - big_m * before(model, frame, m, q, p)

    return for_each(frame.pairs(machines), rule)


def _follow_routes(model: Model, frame: Frame, steps: Iterable[tuple[int, int, int]]) -> Any:
    return for_each(steps, lambda m, following, p: start(model, frame, following, p) >= model.C[m, p])


def c4_disassembly_starts_from_zero(model: Model, frame: Frame) -> None:
    m = frame.disassembly
    model.c4 = for_each(frame.products.get(m, []), lambda p: model.C[m, p] >= frame.time[m][p])


def c5_c6_disassembly_one_at_a_time(model: Model, frame: Frame) -> None:
    model.c5_c6 = _one_at_a_time(model, frame, [frame.disassembly])


def c7_lines_follow_disassembly(model: Model, frame: Frame) -> None:
    steps = (step for step in frame.precedences if step[0] == frame.disassembly and step[1] != frame.assembly)
    model.c7 = _follow_routes(model, frame, steps)


def c8_stations_follow_each_other(model: Model, frame: Frame) -> None:
    steps = (step for step in frame.precedences if step[0] != frame.disassembly and step[1] != frame.assembly)
    model.c8 = _follow_routes(model, frame, steps)


def c9_c10_stations_one_at_a_time(model: Model, frame: Frame) -> None:
    model.c9_c10 = _one_at_a_time(model, frame, frame.stations)


def c11_kit_awaits_every_line(model: Model, frame: Frame) -> None:
    lasts = ((m, p) for m, following, p in frame.precedences if following == frame.assembly)
    model.c11 = for_each(lasts, lambda m, p: model.kit[p] >= model.C[m, p])


def c12_assembly_follows_kit(model: Model, frame: Frame) -> None:
    model.c12 = for_each(model.kit, lambda p: start(model, frame, frame.assembly, p) >= model.kit[p])


def c13_c14_assembly_one_at_a_time(model: Model, frame: Frame) -> None:
    model.c13_c14 = _one_at_a_time(model, frame, [frame.assembly])


def end_by_makespan(model: Model, frame: Frame) -> None:
    lasts = (operation for operation in frame.operations if not frame.tail[operation])
    model.end_by_makespan = for_each(lasts, lambda m, p: model.C[m, p] <= model.makespan)


def total_order(model: Model, frame: Frame) -> None:
    """No three products form a cycle. With skips, constraints 4 to 14 would allow one."""
    x = model.x
    model.total_order = for_each(
        frame.triples(), lambda s, p, q, r: (0, x[s, p, q] + x[s, q, r] - x[s, p, r], 1)
    )


def pack_ends(model: Model, frame: Frame) -> None:
    """Disassembly runs without gaps from 0, and assembly without gaps up to the makespan."""
    shift = {frame.disassembly: 0, frame.assembly: model.makespan - frame.work[frame.assembly]}
    ends = [m for m in shift if m in frame.products]
    model.pack_first = for_each(ends, lambda m: model.first_shift[m] == shift[m])
    model.pack_last = for_each(ends, lambda m: model.last_shift[m] == shift[m])
    model.pack_ends = for_each(
        ((m, p) for m, p in frame.operations if m in ends),
        lambda m, p: start(model, frame, m, p) == shift[m] + work_before(model, frame, m, p),
    )


def keep_sequence(model: Model, frame: Frame) -> None:
    """Constraints 9 and 10 again, in shifts: M is only the length of the station's gaps, and sleep counts."""

    def rule(m: int, p: int, q: int) -> Expression:
        woken = model.shift[m, p] + sleep(model, frame, m, p)
        return model.shift[m, q] >= woken - frame.most_gaps(m) * before(model, frame, m, q, p)

    model.define_shift = for_each(
        model.shift,
        lambda m, p: start(model, frame, m, p) == model.shift[m, p] + work_before(model, frame, m, p),
    )
    model.keep_sequence = for_each(frame.pairs(frame.stations), rule)


def switch_off(model: Model, frame: Frame) -> None:
    """A station sleeps only if it is switched off, and then for long enough."""
    off = model.off
    model.least_sleep = for_each(off, lambda m, p: model.sleep[m, p] >= frame.least_off[m] * off[m, p])
    model.most_sleep = for_each(off, lambda m, p: model.sleep[m, p] <= frame.slack[m] * off[m, p])


def span_operations(model: Model, frame: Frame) -> None:
    shift = model.shift
    model.span_from = for_each(shift, lambda m, p: model.first_shift[m] <= shift[m, p])
    model.span_to = for_each(
        shift, lambda m, p: model.last_shift[m] >= shift[m, p] + sleep(model, frame, m, p)
    )


def count_idling(model: Model, frame: Frame) -> None:
    """A station idles for its span, less its work and its sleep."""

    def rule(m: int) -> Expression:
        asleep = sum(sleep(model, frame, m, p) for p in frame.products[m])
        return model.idle[m] == model.last_shift[m] - model.first_shift[m] - asleep

    model.count_idling = for_each(model.idle, rule)


def choose_first_and_last(model: Model, frame: Frame) -> None:
    machines, first, last = sorted(set(frame.twin.values())), model.is_first, model.is_last
    pairs = list(frame.pairs(machines))
    model.one_first = for_each(machines, lambda m: sum(first[m, p] for p in frame.products[m]) == 1)
    model.one_last = for_each(machines, lambda m: sum(last[m, p] for p in frame.products[m]) == 1)
    model.first_leads = for_each(pairs, lambda m, p, q: first[m, p] <= before(model, frame, m, p, q))
    model.last_follows = for_each(pairs, lambda m, p, q: last[m, q] <= before(model, frame, m, p, q))


def wait_for_first(model: Model, frame: Frame) -> None:
    """Redundant, for speed: a machine begins only once its first product has come through."""

    def of_first(m: int, time: Callable[[int], int]) -> Expression:
        return sum(time(p) * model.is_first[frame.twin[m], p] for p in frame.products[m])

    begin = model.first_shift
    model.first_head = for_each(begin, lambda m: begin[m] >= of_first(m, lambda p: frame.head[m, p]))
    model.first_link = for_each(
        (link for link in frame.links if frame.covers(*link)),
        lambda earlier, m: begin[m] >= begin[earlier] + of_first(m, lambda p: frame.time[earlier][p]),
    )


def pass_on_last(model: Model, frame: Frame) -> None:
    """Redundant, for speed: when a machine ends, its last product has the rest of its route to go."""

    def of_last(m: int, time: Callable[[int], int]) -> Expression:
        return sum(time(p) * model.is_last[frame.twin[m], p] for p in frame.products[m])

    end = {m: model.last_shift[m] + frame.work[m] for m in frame.products}
    model.last_tail = for_each(
        end, lambda m: model.makespan >= end[m] + of_last(m, lambda p: frame.tail[m, p])
    )
    model.last_link = for_each(
        ((m, later) for m, later in frame.links if frame.covers(later, m)),
        lambda m, later: end[later] >= end[m] + of_last(m, lambda p: frame.time[later][p]),
    )


FAMILIES = (
    c4_disassembly_starts_from_zero,
    c5_c6_disassembly_one_at_a_time,
    c7_lines_follow_disassembly,
    c8_stations_follow_each_other,
    c9_c10_stations_one_at_a_time,
    c11_kit_awaits_every_line,
    c12_assembly_follows_kit,
    c13_c14_assembly_one_at_a_time,
    end_by_makespan,
    total_order,
    pack_ends,
    keep_sequence,
    switch_off,
    span_operations,
    count_idling,
    choose_first_and_last,
    wait_for_first,
    pass_on_last,
)


def pose_question(model: Model, frame: Frame) -> None:
    """The ε-constraint, and the excess to minimise."""
    question = frame.question
    ceiling = frame.ceiling + frame.slope * (model.makespan - question.low)
    over_ceiling = avoidable_energy(model, frame) - ceiling
    if frame.idle_power:
        model.epsilon = pyo.Constraint(expr=over_ceiling <= 0)
    excess = over_ceiling if question.goal == "energy" else model.makespan - question.high
    model.excess = pyo.Objective(expr=excess)


def set_warm_start(model: Model, frame: Frame, warm: WarmStart) -> None:
    """Give every variable its value in the known schedule."""
    model.makespan.set_value(warm.makespan)
    model.C.set_values({(m, p): begin + frame.time[m][p] for (m, p), begin in warm.start.items()})
    model.kit.set_values({p: warm.start[frame.assembly, p] for p in model.kit})
    model.x.set_values({key: int(warm.before(*key)) for key in model.x})
    model.shift.set_values({key: warm.shift[key] for key in model.shift})
    model.first_shift.set_values({m: warm.shift[m, p] for m, p in warm.first.items()})
    model.last_shift.set_values({m: warm.shift[m, p] for m, p in warm.last.items()})
    model.is_first.set_values({(m, p): int(p == warm.first[m]) for m, p in frame.candidates})
    model.is_last.set_values({(m, p): int(p == warm.last[m]) for m, p in frame.candidates})
    model.idle.set_values(warm.idle)
    model.off.set_values({key: int(length > 0) for key, length in warm.sleep.items()})
    model.sleep.set_values(warm.sleep)
