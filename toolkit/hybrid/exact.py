"""What CP-SAT adds to the general colony. Loading it takes a second, so that waits for its first turn."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from remanopt.models import cpsat, frame
from remanopt.models.cpsat.general.size import model_size, sweep_size
from remanopt.models.epsilon import Sweep
from remanopt.schedules.search.context import GeneralSearch, Search

if TYPE_CHECKING:
    from remanopt.models.cpsat.general.backend import CpSat
    from remanopt.models.cpsat.general.neighbourhoods import Neighbourhoods

# In constraints. Larger models take seconds to build, and the colony makes more of that time.
_MOST_FOR_PROOFS, _MOST_FOR_NEIGHBOURHOODS = 25_000, 5_000


class Exact:
    """`line` is the same search on a line shop's grid, if there is one. Its own model proves faster."""

    def __init__(self, search: GeneralSearch, line: Search | None = None) -> None:
        self.search = search if search.iterations is None else replace(search, jobs=1)
        self.can_prove = sweep_size(search.grid) <= _MOST_FOR_PROOFS
        self.can_improve = model_size(search.grid) <= _MOST_FOR_NEIGHBOURHOODS
        is_timed = search.iterations is None  # the line model has no measure of effort but time
        self.line = line if line and is_timed and _has_line_model(line) else None

    def prove(self, seconds: float) -> bool:
        """Ask the sweep's questions for a while, and say whether any was answered."""
        return self._sweep.run(seconds)

    def ask_once(self, effort: float) -> bool:
        """The same for one question, and an effort in CP-SAT's deterministic seconds."""
        self._cpsat.effort = effort
        return self._sweep.run(rounds=1)

    def find_first(self) -> bool:
        """Ask until a schedule is known, and say whether one is."""
        while self.search.archive.curve.is_never and not self.search.is_over:
            if not self._sweep.agenda.questions(self.search.archive, ()):
                break
            self._sweep.run(rounds=1)
        return not self.search.archive.curve.is_never

    def improve(self) -> bool:
        """Search some neighbourhoods, and say whether that improved the archive."""
        return self._neighbourhoods.step()

    @cached_property
    def _cpsat(self) -> CpSat:
        from remanopt.models.cpsat.general.backend import CpSat

        return CpSat(self.search)

    @cached_property
    def _sweep(self) -> Sweep[Any]:
        if line := self.line:
            from remanopt.models.cpsat.method import answer

            return Sweep(line, partial(answer, line.grid, line.rules, line.seed), "CP-SAT")
        return Sweep(self.search, self._cpsat.answer, "CP-SAT")

    @cached_property
    def _neighbourhoods(self) -> Neighbourhoods:
        from remanopt.models.cpsat.general.neighbourhoods import Neighbourhoods

        return Neighbourhoods(self.search)


def _has_line_model(line: Search) -> bool:
    is_declared = line.problem is not None and line.problem.features in cpsat.SUPPORTS
    return is_declared and not frame.refusal(line.grid, line.rules, "cpsat")
