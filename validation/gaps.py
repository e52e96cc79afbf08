"""How far a front is from its reference, and from the bound."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from numpy.typing import ArrayLike

from remanopt.common.errors import InputError
from remanopt.validation import indicators
from remanopt.validation.checker.ticks import Floats
from remanopt.validation.impossible import find_impossible
from remanopt.validation.reference_front import ReferenceFront

_LARGEST = 1e100  # areas and squared distances must stay finite


@dataclass(frozen=True)
class Figures:
    """Fractions, each None where it is not defined. `docs/researchers.md` has the definitions."""

    hypervolume_ratio: float
    igd_plus: float | None
    additive_epsilon: float | None
    coverage: float
    makespan_gap: float | None
    energy_gap: float | None
    avoidable_energy_gap: float | None


@dataclass(frozen=True)
class Gaps(Figures):
    """The figures of one front against its reference. `ns` and `sp` are the paper's measures."""

    file: str | None
    points: int
    ns: int
    sp: float
    reference: str
    reference_is_exact: bool
    against_bound: Figures | None
    impossible_points: int
    likely_causes: tuple[str, ...]
    violations: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def ok(self) -> bool:
        """Whether no point is impossible, and every schedule passed the checker."""
        return not (self.impossible_points or self.violations)

    def to_dict(self) -> dict[str, Any]:
        """The object that `gap --json` prints."""
        return {"file": self.file, **asdict(self)}


def measure(
    points: ArrayLike,
    yardstick: ReferenceFront,
    *,
    claimed: ArrayLike | None = None,
    file: str | None = None,
    violations: tuple[str, ...] = (),
    notes: tuple[str, ...] = (),
) -> Gaps:
    """Measure (makespan, energy) pairs. Where they were recomputed, what was `claimed` faces the bound."""
    pairs = yardstick.scales.without_noise(points)
    if (abs(pairs) > _LARGEST).any():
        raise InputError(
            f"{file or 'the front'}: a makespan or an energy beyond {_LARGEST:g} cannot be measured"
        )
    front = indicators.non_dominated(pairs)
    impossible, causes = find_impossible(pairs if claimed is None else claimed, yardstick)
    return Gaps(
        **asdict(_figures(front, yardstick.front, yardstick)),
        file=file,
        points=len(pairs),
        ns=indicators.solution_count(front),
        sp=indicators.spacing(front),
        reference=yardstick.source,
        reference_is_exact=yardstick.is_exact,
        against_bound=None if yardstick.is_exact else _figures(front, yardstick.bound, yardstick),
        impossible_points=impossible,
        likely_causes=causes,
        violations=violations,
        notes=(*notes, *_remarks(pairs, front, yardstick, impossible)),
    )


def _figures(front: Floats, reference: Floats, yardstick: ReferenceFront) -> Figures:
    scales = yardstick.scales
    excess = indicators.energy_excess(front, reference)
    delay = front[0, 0] - reference[0, 0] if len(front) else None
    return Figures(
        hypervolume_ratio=indicators.hypervolume_ratio(front, reference, scales.steps[0]),
        igd_plus=_fraction(indicators.igd_plus(front, reference, scales.steps[0]), 1),
        additive_epsilon=_fraction(indicators.additive_epsilon(front, reference, scales.steps[0]), 1),
        coverage=indicators.coverage(front, reference),
        makespan_gap=_fraction(delay, reference[0, 0]),
        energy_gap=_fraction(excess, scales.floor),
        avoidable_energy_gap=_fraction(excess, reference[0, 1] - scales.floor),
    )


def _fraction(part: float | None, whole: float) -> float | None:
    return float(part / whole) if part is not None and math.isfinite(part) and whole > 0 else None


def _remarks(pairs: Floats, front: Floats, yardstick: ReferenceFront, impossible: int) -> list[str]:
    if not len(pairs):
        return ["there is no point to measure"]
    remarks = []
    if len(front) < len(pairs):
        remarks.append(f"duplicate or dominated points left out: {len(pairs) - len(front)} of {len(pairs)}")
    better = int((front[:, 1] < indicators.best_energy(yardstick.front, front[:, 0])).sum())
    if better and not impossible and not yardstick.is_exact:
        remarks.append(f"points that improve on the reference: {better}")
    return remarks
