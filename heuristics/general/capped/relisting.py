"""Simulated annealing on the list, the options and the wishes. Every trial is laid out afresh.

Until the draft is a schedule only its excess counts, and from then on only schedules are accepted.
"""

import math
from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, kernel, subroutine, unsigned
from remanopt.common.randomness import RandomState, below, uniform
from remanopt.heuristics.general.capped.list_moves import change
from remanopt.heuristics.general.capped.placing import Wishes, place_all
from remanopt.heuristics.general.capped.profile import Profile
from remanopt.heuristics.general.cooling import Cooling, tolerance
from remanopt.heuristics.general.draft import Draft
from remanopt.heuristics.general.finds import Basket, gather
from remanopt.heuristics.general.layout import Layout
from remanopt.heuristics.general.pricing import Goal, first_objective, score, second_objective
from remanopt.heuristics.general.references import by_reference
from remanopt.instances.grid import Ints

_EXCESS_HEAT = 0.15  # the temperature while there is an excess, as a share of it


class Accepted(NamedTuple):
    """The last accepted draft and wishes, and room for the keys of a move."""

    slots: Records
    order: Ints
    wishes: Records
    key: Ints

    @classmethod
    def of(cls, draft: Draft, wishes: Wishes) -> "Accepted":
        return cls(draft.slots.copy(), draft.order.copy(), wishes.slots.copy(), np.empty_like(draft.order))


@kernel
def relist(
    shop: Layout,
    draft: Draft,
    wishes: Wishes,
    accepted: Accepted,
    profile: Profile,
    goal: Goal,
    cooling: Cooling,
    basket: Basket,
    state: RandomState,
    stop: Ints,
) -> bool:
    """Anneal the draft. It ends as the last accepted one. Returns whether that is a schedule."""
    shop, draft, wishes = by_reference(shop), by_reference(draft), by_reference(wishes)
    accepted, profile, basket = by_reference(accepted), by_reference(profile), by_reference(basket)
    least_excess, current, work = math.inf, math.inf, 0
    while not work or (work < cooling.work and not stop[0]):
        if work:
            for _ in range(1 + (uniform(state) < 0.2)):
                change(shop, draft, wishes, accepted.key, below(state, len(draft.order)), state)
        excess, value = place_all(shop, draft, wishes, profile), math.inf
        if excess:
            is_accepted = excess <= least_excess * (1 - _EXCESS_HEAT * math.log(1 - uniform(state)))
        else:
            first, second = first_objective(shop, draft.slots), second_objective(shop, draft.slots)
            gather(basket, draft.slots, first, second)
            value = score(goal, first, second)
            is_accepted = not work or value <= current + tolerance(cooling, work, state)
        if is_accepted:
            least_excess, current = excess, value
        _conclude(draft, wishes, accepted, is_accepted)
        work += len(draft.order)
    return not least_excess


@subroutine
def _conclude(draft: Draft, wishes: Wishes, accepted: Accepted, is_accepted: bool) -> None:
    trial, kept = (
        (draft.slots, draft.order, wishes.slots),
        (accepted.slots, accepted.order, accepted.wishes),
    )
    (slots, order, own), (to_slots, to_order, to_own) = (trial, kept) if is_accepted else (kept, trial)
    for index in range(len(slots)):
        to_slots[unsigned(index)], to_own[unsigned(index)] = slots[unsigned(index)], own[unsigned(index)]
    for index in range(len(order)):
        to_order[unsigned(index)] = order[unsigned(index)]
