"""What a study yields: a table, figures, and a verdict on each of the paper's claims."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from remanopt.studies.design import Design
    from remanopt.studies.records import Records
    from remanopt.studies.runs import Trial

Judgement = Literal["holds", "holds in part", "does not hold"]


@dataclass(frozen=True)
class Claim:
    """One of the paper's claims, and what was measured."""

    statement: str
    measured: str
    verdict: Judgement


@dataclass(frozen=True)
class Findings:
    """The outcome of one experiment. `figures` are keyed by the names of their files."""

    title: str
    header: list[str]
    rows: list[list[str]]
    claims: list[Claim]
    figures: dict[str, Figure] = field(default_factory=dict, repr=False)


@dataclass(frozen=True)
class Experiment:
    """The runs that an experiment needs, and what it makes of them."""

    runs: Callable[[Design], list[Trial]]
    analyse: Callable[[Design, Records], Findings]


def verdict(cases: Iterable[object]) -> Judgement:
    """A claim holds if it is true in every case, and in part if in at least half."""
    outcomes = [bool(case) for case in cases]
    if all(outcomes):
        return "holds"
    return "holds in part" if 2 * sum(outcomes) >= len(outcomes) else "does not hold"


def percent(fraction: float, decimals: int = 1) -> str:
    return f"{fraction:z.{decimals}%}"


def p_value(p: float) -> str:
    return "<0.001" if p < 0.001 else f"{p:.3f}"
