"""The parameters of IMOABC."""

from dataclasses import dataclass, fields
from numbers import Integral, Real

from remanopt.common.errors import InputError

_MOST = 1000


@dataclass(frozen=True, kw_only=True)
class Colony:
    """How the bee colony spends a cycle. Each bee is one task for a thread.

    Args:
        sources: Food sources between the two ends, each with an employed bee. The ends have their own.
        onlookers: Bees that each anneal one point of the archive. Fewer of them fly on large shops.
        scouts: Bees that build new orders for the two ends, by beam search. Small shops get none.
        trial_limit: Visits in a row that a source may fail before it moves to another makespan.
        removed: Products that an employed bee takes out of its order and puts back in one step.
        temperature: How readily bees accept a worse order, relative to the default.
    """

    sources: int = 4
    onlookers: int = 6
    scouts: int = 2
    trial_limit: int = 0
    removed: int = 3
    temperature: float = 1.0

    def __post_init__(self) -> None:
        for field in fields(self):
            value, least = getattr(self, field.name), int(field.name == "removed")
            kind, name = (Real, "number") if field.type is float else (Integral, "whole number")
            if isinstance(value, bool) or not isinstance(value, kind) or not least <= float(value) <= _MOST:
                raise InputError(
                    f"colony: {field.name} must be a {name} from {least} to {_MOST}, not {value!r}"
                )
            object.__setattr__(self, field.name, float(value) if kind is Real else int(float(value)))
