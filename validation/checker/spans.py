"""A machine's timeline: its work and setups, and what it does before, between and after them."""

from remanopt.instances.general import GeneralMachine
from remanopt.instances.shop import Machine
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.audit import Gap, Span


def spans_around(
    busy: list[Span], gaps: list[Gap], machine: Machine | GeneralMachine, rules: Rules
) -> list[Span]:
    """Every span that lasts, earliest first. A first cycle that is free is there, and draws nothing."""
    if not busy:
        return []

    def switching_on(until: float, is_paid: bool = True) -> Span:
        return Span("switching_on", round(until - machine.on_time, 6), until, machine.on_power * is_paid)

    def switching_off(start: float, is_paid: bool = True) -> Span:
        return Span("switching_off", start, round(start + machine.off_time, 6), machine.off_power * is_paid)

    spans = list(busy)
    for gap in gaps:
        if gap.switched_off:
            opening, closing = switching_off(gap.start), switching_on(gap.end)
            spans += [opening, Span("off", opening.end, closing.start, 0), closing]
        else:
            spans.append(Span("idle", gap.start, gap.end, machine.idle_power))
    spans.sort(key=lambda span: span.start)
    first = switching_on(spans[0].start, rules.first_cycle)
    last = switching_off(max(span.end for span in spans), rules.first_cycle)
    return [span for span in (first, *spans, last) if span.end > span.start]
