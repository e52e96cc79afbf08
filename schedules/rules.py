"""The rules that are the user's choice."""

from dataclasses import dataclass, fields
from typing import Any, Literal, TypedDict

from remanopt.common.errors import InputError, located

Sequencing = Literal["permutation", "free"]
OnFrom = Literal["first", "zero"]
OnUntil = Literal["last", "makespan"]

_CHOICES = {
    "sequencing": ("permutation", "free"),
    "switching": (True, False),
    "on_from": ("first", "zero"),
    "on_until": ("last", "makespan"),
    "first_cycle": (True, False),
}
_WORDS = {
    "on_from": "on from 0",
    "on_until": "on until the makespan",
    "first_cycle": "no first cycle",
    "base_power": "base power {}",
}


class Convention(TypedDict, total=False):
    """The keywords that say how energy is counted. `Rules` explains them."""

    on_from: OnFrom
    on_until: OnUntil
    first_cycle: bool
    base_power: float


@dataclass(frozen=True)
class Rules:
    """Which schedules are allowed, and how their energy is counted.

    Args:
        sequencing: "permutation" for one order of the products on every machine, "free" for each its own.
        switching: Whether a machine may be switched off in a gap.
        on_from: A machine is on from its "first" work, or from time "zero".
        on_until: It is on until its "last" work, or until the "makespan".
        first_cycle: Whether its first switching on and last switching off cost energy.
        base_power: What the plant draws from 0 to the makespan, besides its machines.
    """

    sequencing: Sequencing = "permutation"
    switching: bool = True
    on_from: OnFrom = "first"
    on_until: OnUntil = "last"
    first_cycle: bool = True
    base_power: float = 0

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            value = getattr(self, name)
            if value not in choices:
                raise InputError(f"{name} must be {choices[0]!r} or {choices[1]!r}, not {value!r}")
            object.__setattr__(self, name, choices[choices.index(value)])
        if type(self.base_power) is not int or self.base_power:
            from remanopt.common.values import as_power  # it loads NumPy, which --help must not wait for

            with located("base_power"):
                object.__setattr__(self, "base_power", as_power(self.base_power))

    def __str__(self) -> str:
        changed = (_WORDS[name].format(value) for name, value in convention_of(self).items())
        switching = f"switching {'on' if self.switching else 'off'}"
        return ", ".join([f"{self.sequencing} sequencing", switching, *changed])


def convention_of(rules: Rules) -> dict[str, Any]:
    """Every rule beyond sequencing and switching that is not at its default."""
    values = ((each, getattr(rules, each.name)) for each in fields(rules)[2:])
    return {each.name: value for each, value in values if value != each.default}


def flags_of(rules: Rules) -> list[str]:
    """The command's flags for the way that `rules` count energy."""
    flags = ["--no-switching"] * (not rules.switching)
    for name, value in convention_of(rules).items():
        flag = name.replace("_", "-")
        flags.append(f"--no-{flag}" if value is False else f"--{flag} {value}")
    return flags
