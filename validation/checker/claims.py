"""Comparing the figures that a schedule comes with against the checker's own."""

from collections.abc import Iterator

from remanopt.common.numbers import number
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.audit import Kind, Violation
from remanopt.validation.checker.ticks import largest_step, thousandths


def false_claim(
    kind: Kind, claimed: float | None, true: float, step: float, blur: float
) -> Iterator[Violation]:
    """Beyond `blur`, float noise in a claim is forgiven, but never as much as a step."""
    if claimed is not None and not abs(claimed - true) <= blur + min(1e-9 * max(abs(true), step), step / 4):
        yield Violation(
            kind, f"the {kind} is misreported: {claimed:.15g} is claimed, but it is {number(true)}"
        )


def energy_step(of_machines: float, time_step: float, rules: Rules) -> float:
    """The least that two energies on the grid can differ by, with the base power counted."""
    if not rules.base_power:
        return of_machines
    return min(of_machines, round(time_step * largest_step(thousandths(rules.base_power), 1000) / 1000, 6))


def off_step_notes(count: int, step: float) -> tuple[str, ...]:
    return (f"starts off the grid of step {number(step)}: {count}",) if count else ()
