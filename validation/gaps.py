"""How far a front is from its reference, and from the bound."""

import math
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from remanopt.common.errors import InputError
from remanopt.common.frames import frame_of
from remanopt.schedules.objectives import DEFAULT, Objectives
from remanopt.validation import indicators
from remanopt.validation.checker.ticks import Floats
from remanopt.validation.impossible import find_impossible, without_rounding
from remanopt.validation.reference_front import ReferenceFront

if TYPE_CHECKING:
    import pandas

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
    """The figures of one front against its reference. `ns` and `sp` are the paper's measures.

    `run` tells it from the other fronts of its file. With other `objectives`, read tardiness for makespan and
    cost for energy.
    """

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
    run: str | None = None
    objectives: Objectives = DEFAULT

    @property
    def ok(self) -> bool:
        """Whether no point is impossible, and every schedule passed the checker."""
        return not (self.impossible_points or self.violations)

    @property
    def title(self) -> str:
        """The file, and the run in it."""
        run = (
            f"run {self.run}"
            if self.run and not self.run.startswith(("algorithm ", "run ", "sheet "))
            else self.run
        )
        return ", ".join(filter(None, [self.file, run]))

    def to_dict(self) -> dict[str, Any]:
        """The object that `gap --json` prints."""
        return {"file": self.file, "run": self.run, **asdict(self)}

    def to_frame(self) -> "pandas.DataFrame":
        """The same as one row, with columns such as `against_bound.coverage`. It needs pandas."""
        row = self.to_dict()
        row |= {f"against_bound.{name}": value for name, value in (row.pop("against_bound") or {}).items()}
        return frame_of({name: [value] for name, value in row.items()})


def measure(
    points: ArrayLike,
    yardstick: ReferenceFront,
    *,
    claimed: ArrayLike | None = None,
    rounding: Floats | float = 0,
    file: str | None = None,
    violations: tuple[str, ...] = (),
    notes: tuple[str, ...] = (),
) -> Gaps:
    """Measure pairs of objectives. Where they were recomputed, what was `claimed` faces the bound.

    `rounding` says by how much each number may be too low for lack of digits.
    """
    require_measurable(points, file)
    pairs, rounded = without_rounding(points, rounding, yardstick)
    notes += rounding_notes(rounded)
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
        against_bound=None
        if yardstick.is_exact or not np.isfinite(yardstick.bound).all()
        else _figures(front, yardstick.bound, yardstick),
        impossible_points=impossible,
        likely_causes=causes,
        violations=violations,
        notes=(*notes, *_remarks(pairs, front, yardstick, impossible)),
        objectives=yardstick.objectives,
    )


def require_measurable(points: ArrayLike, file: str | None) -> None:
    if (np.abs(points) > _LARGEST).any():
        raise InputError(f"{file or 'the front'}: a value beyond {_LARGEST:g} cannot be measured")


def rounding_notes(count: int) -> tuple[str, ...]:
    note = f"points that beat the bound only by the rounding of their digits, and count as on it: {count}"
    return (note,) * bool(count)


def _figures(front: Floats, reference: Floats, yardstick: ReferenceFront) -> Figures:
    scales = yardstick.scales
    excess = indicators.energy_excess(front, reference)
    is_energy = yardstick.objectives.second == "energy"
    delay = front[0, 0] - reference[0, 0] if len(front) else None
    return Figures(
        hypervolume_ratio=indicators.hypervolume_ratio(front, reference, scales.steps[0]),
        igd_plus=_fraction(indicators.igd_plus(front, reference, scales.steps[0]), 1),
        additive_epsilon=_fraction(indicators.additive_epsilon(front, reference, scales.steps[0]), 1),
        coverage=indicators.coverage(front, reference),
        makespan_gap=_fraction(delay, reference[0, 0]),
        energy_gap=_fraction(excess, scales.floor if is_energy else abs(reference[-1, 1])),
        avoidable_energy_gap=_fraction(excess, reference[0, 1] - scales.floor) if is_energy else None,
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
