"""Recognising the energy convention under which claimed figures are right."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product
from typing import TypeVar, get_args

import numpy as np

from remanopt.instances.general import AnyShop
from remanopt.schedules.objectives import Objectives
from remanopt.schedules.rules import OnFrom, OnUntil, Rules, flags_of
from remanopt.validation.checker.any_shop import audit_starts
from remanopt.validation.checker.ticks import Floats
from remanopt.validation.submissions.submission import ClaimedSchedule

Item = TypeVar("Item")

MOST_NAMED = 3
_MOST_SCHEDULES = 12


def conventions_near(rules: Rules) -> list[Rules]:
    """Every way to count energy with this base power or none: `rules` first, then by the fewest changes."""
    choices = product(
        (True, False),
        get_args(OnFrom),
        get_args(OnUntil),
        (True, False),
        dict.fromkeys([rules.base_power, 0]),
    )
    every = [Rules(rules.sequencing, *choice) for choice in choices]
    return sorted(every, key=lambda other: len(vars(other).items() - vars(rules).items()))


def fitting(
    price: Callable[[Rules], Floats], claimed: Floats, slack: Floats, spans: Floats | None, rules: Rules
) -> list[Rules]:
    """The other rules under which `price` gives what is claimed, to within `slack`. None if `rules` do.

    With `spans`, each schedule's makespan, a base power is looked for too.
    """
    slack, left_over = slack + 1e-9 * np.abs(claimed) + 1e-6, {}
    for other in conventions_near(rules):
        left_over[other] = claimed - price(other)
        if other == rules and (abs(left_over[other]) <= slack).all():
            return []
    found = [other for other, rest in left_over.items() if (abs(rest) <= slack).all()]
    if found or spans is None or not (spans > 0).all():
        return found
    return [
        replace(other, base_power=power)
        for other, rest in left_over.items()
        if not other.base_power and (power := _base_power(rest, slack, spans))
    ]


def _base_power(rest: Floats, slack: Floats, spans: Floats) -> float | None:
    """Nearly anything is some power times a single makespan, so that must give a round one."""
    is_single = len(set(spans.tolist())) == 1
    power = round(float(np.mean(rest / spans)), 0 if is_single else 3)
    is_telling = (slack < spans / 100).all() or not is_single
    return power if 0 < power < 1e6 and is_telling and (abs(rest - power * spans) <= slack).all() else None


def fitting_schedules(
    shop: AnyShop, schedules: Sequence[ClaimedSchedule], rules: Rules, objectives: Objectives
) -> list[str]:
    """A note, if the energies and costs claimed for valid schedules are right under other rules."""
    claiming = spread(
        [each for each in schedules if each.claims.keys() & {"energy", "cost"}], _MOST_SCHEDULES
    )
    names = [name for name in ("energy", "cost") if all(name in each.claims for each in claiming)]
    if not claiming or not names:
        return []

    def measured(other: Rules, measures: Sequence[str] = names) -> Floats:
        audits = [audit_starts(shop, each.start, each.option, other, objectives) for each in claiming]
        return np.array([getattr(audit, name) for name in measures for audit in audits])

    claimed, slack = np.array([each.claims[name] for name in names for each in claiming]).T
    spans = measured(rules, ["makespan"]) if names == ["energy"] else None
    what = "energies" if "energy" in names else "costs"
    return naming(f"the claimed {what} fit these schedules", fitting(measured, claimed, slack, spans, rules))


def naming(statement: str, conventions: Sequence[Rules]) -> list[str]:
    """The statement with the flags of the first few conventions, or nothing without any."""
    flags = [" ".join(flags_of(rules)) or "the default, with no flags" for rules in conventions[:MOST_NAMED]]
    return [f"{statement} under another energy convention: {'; or '.join(flags)}"] if flags else []


def spread(items: Sequence[Item], most: int) -> list[Item]:
    """A few evenly spaced items, with both ends among them."""
    return [
        items[index] for index in np.linspace(0, len(items) - 1, min(len(items), most)).round().astype(int)
    ]
