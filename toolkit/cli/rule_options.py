"""The options of every command for which the rules matter."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, Any

import typer


class _Sequencing(StrEnum):
    permutation = "permutation"
    free = "free"


class _OnFrom(StrEnum):
    first = "first"
    zero = "zero"


class _OnUntil(StrEnum):
    last = "last"
    makespan = "makespan"


@dataclass(frozen=True)
class RuleOptions:
    sequencing: Annotated[
        _Sequencing | None,
        typer.Option(help="One order on every machine (the default on line routes), or each its own."),
    ] = None
    no_switching: Annotated[bool, typer.Option("--no-switching", help="Machines idle through every gap.")] = (
        False
    )
    on_from: Annotated[
        _OnFrom | None,
        typer.Option(help="A machine is on from its first work (the default), or from time 0."),
    ] = None
    on_until: Annotated[
        _OnUntil | None,
        typer.Option(help="It is on until its last work (the default), or until the makespan."),
    ] = None
    no_first_cycle: Annotated[
        bool, typer.Option("--no-first-cycle", help="Its first switching on and last switching off are free.")
    ] = False
    base_power: Annotated[
        float | None, typer.Option(metavar="P", help="What the plant draws from 0 to the makespan.")
    ] = None

    @property
    def keywords(self) -> dict[str, Any]:
        """The rules that were given, as the public functions take them."""
        given = {
            "sequencing": self.sequencing and self.sequencing.value,
            "switching": False if self.no_switching else None,
            "on_from": self.on_from and self.on_from.value,
            "on_until": self.on_until and self.on_until.value,
            "first_cycle": False if self.no_first_cycle else None,
            "base_power": self.base_power,
        }
        return {name: value for name, value in given.items() if value is not None}
