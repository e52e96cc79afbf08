"""The rules of a general shop, one function each."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from remanopt.schedules.kept import Kept
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.audit import Kind, Violation
from remanopt.validation.checker.common_order import broken_order
from remanopt.validation.checker.keeping import not_kept
from remanopt.validation.checker.placement import Placement
from remanopt.validation.checker.ticks import Bools, Floats, time_text


def broken_rules(placement: Placement, start: Floats, rules: Rules, kept: Kept | None) -> Iterator[Violation]:
    """`start` is the table as it was given."""
    yield from _bad_entries(placement, start)
    for rule in (_early_starts, _starts_in_breaks, _overlaps, _broken_precedences, _late_ends):
        yield from rule(placement)
    facts, sequence = placement.facts, placement.sequence
    if rules.sequencing == "permutation":
        yield from broken_order(placement.shop, placement.machine[sequence], facts.product[sequence])
    if kept:
        times = placement.setup_begin, placement.begin
        yield from not_kept(kept, facts.first_operation, placement.choice, *times, placement.violation)


def _each(where: Bools) -> list[int]:
    return np.flatnonzero(where).tolist()


def _bad_entries(placement: Placement, start: Floats) -> Iterator[Violation]:
    facts = placement.facts
    for product in _each(np.count_nonzero(~np.isnan(start) & ~facts.exists, axis=1) > 0):
        name = placement.shop.products[product].name
        yield Violation("extra", f"{name} has more starts than operations", name)
    given = start[facts.exists]
    for operation in _each(~placement.placed):
        kind: Kind = "option"
        cause = f"has no valid option: it must be from 0 to {facts.option_count[operation] - 1}"
        if np.isnan(given[operation]):
            kind, cause = "missing", "is missing: the operation has no start"
        elif not placement.has_start[operation]:
            kind, cause = "start", f"starts at {given[operation]:.15g}, which is out of range"
        yield placement.violation(kind, operation, cause)


def _early_starts(placement: Placement) -> Iterator[Violation]:
    begin, release = placement.begin, placement.facts.release[placement.facts.product]
    for operation in _each(placement.placed & (begin < release)):
        if begin[operation] < 0:
            yield placement.violation(
                "start", operation, f"has a negative start, {time_text(begin[operation])}"
            )
        else:
            cause = "starts at {}, before its release at {}".format(
                *map(time_text, (begin[operation], release[operation]))
            )
            yield placement.violation("release", operation, cause)
    for operation in _each((placement.setup_begin < 0) & (begin >= 0)):
        cause = (
            f"starts at {time_text(begin[operation])}, which leaves no room from time 0"
            f" for its setup of {time_text(placement.setup[operation])}"
        )
        yield placement.violation("setup", operation, cause)


def _starts_in_breaks(placement: Placement) -> Iterator[Violation]:
    sequence = placement.sequence
    is_closed = placement.facts.breaks.is_closed(placement.machine[sequence], placement.begin[sequence])
    for operation in sequence[is_closed].tolist():
        yield placement.violation(
            "break", operation, f"starts at {time_text(placement.begin[operation])}, in a break"
        )


def _overlaps(placement: Placement) -> Iterator[Violation]:
    sequence, begin, end = placement.sequence, placement.begin, placement.end
    machine = placement.machine[sequence]
    clashes = (machine[:-1] == machine[1:]) & (placement.setup_begin[sequence[1:]] < end[sequence[:-1]])
    for row in sorted(set(machine[1:][clashes].tolist())):
        own = sequence[machine == row].tolist()
        other = own[0]
        for previous, operation in pairwise(own):
            other = previous if end[previous] > end[other] else other
            if placement.setup_begin[operation] >= end[other]:
                continue
            starts = f"starts at {time_text(begin[operation])}"
            blocker = f"{placement.name(other)}, which runs until {time_text(end[other])}"
            if begin[operation] < end[other]:
                yield placement.violation("overlap", operation, f"{starts} and overlaps {blocker}")
            else:
                cause = (
                    f"{starts}, so its setup of {time_text(placement.setup[operation])} overlaps {blocker}"
                )
                yield placement.violation("setup", operation, cause)


def _broken_precedences(placement: Placement) -> Iterator[Violation]:
    (before, after), begin, end = placement.facts.arcs, placement.begin, placement.end
    early = (begin[after] < end[before]) & placement.placed[before] & placement.placed[after]
    for first, second in zip(before[early].tolist(), after[early].tolist(), strict=True):
        cause = (
            f"breaks precedence: it starts at {time_text(begin[second])},"
            f" before {placement.name(first)} ends at {time_text(end[first])}"
        )
        yield placement.violation("precedence", second, cause)


def _late_ends(placement: Placement) -> Iterator[Violation]:
    horizon = placement.facts.horizon
    for operation in _each(placement.end > horizon):
        cause = f"ends at {time_text(placement.end[operation])}, after the horizon of {time_text(horizon)}"
        yield placement.violation("horizon", operation, cause)
