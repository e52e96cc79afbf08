"""The two rules that are the user's choice."""

from dataclasses import dataclass
from typing import Literal

from remanopt.common.errors import InputError

Sequencing = Literal["permutation", "free"]


@dataclass(frozen=True)
class Rules:
    """Whether one order holds on every machine, and whether machines may be switched off in gaps."""

    sequencing: Sequencing = "permutation"
    switching: bool = True

    def __post_init__(self) -> None:
        if self.sequencing not in ("permutation", "free"):
            raise InputError(f"sequencing must be 'permutation' or 'free', not {self.sequencing!r}")
        if self.switching not in (True, False):
            raise InputError(f"switching must be True or False, not {self.switching!r}")
        object.__setattr__(self, "switching", bool(self.switching))

    def __str__(self) -> str:
        return f"{self.sequencing} sequencing, switching {'on' if self.switching else 'off'}"
