"""The parameters of IMOABC."""

from dataclasses import dataclass, fields
from numbers import Integral, Real

from remanopt.instances.errors import InputError


@dataclass(frozen=True)
class Colony:
    """How the bee colony spends a cycle. The defaults suit every size.

    Args:
        sources: Food sources, each with an employed bee. They work on both ends and along the front.
        onlookers: Bees that each improve one point of the archive.
        trial_limit: Cycles without improvement after which a scout replaces a source.
        removed: Products that an employed bee takes out of its order and puts back in one step.
        temperature: How readily bees accept a worse order, relative to the default.
    """

    sources: int = 6
    onlookers: int = 6
    trial_limit: int = 20
    removed: int = 3
    temperature: float = 1.0

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            least = {"sources": 2, "removed": 1}.get(field.name, 0)
            kind, name = (Real, "number") if field.type is float else (Integral, "whole number")
            if isinstance(value, bool) or not isinstance(value, kind) or not least <= float(value) <= 10**6:
                raise InputError(
                    f"colony: {field.name} must be a {name} from {least} to 1,000,000, not {value!r}"
                )
