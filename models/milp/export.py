"""The MILP as an LP or MPS file, for any solver."""

import json
import math
import os
import tempfile
from fractions import Fraction
from pathlib import Path

import pyomo.core as pyo
import pyomo.repn.plugins

from remanopt.common.errors import InputError
from remanopt.common.files import write_text
from remanopt.instances.general import require_shop
from remanopt.instances.grid import Grid
from remanopt.instances.shop import Shop
from remanopt.models.frame import Frame, model_size
from remanopt.models.milp import line_model as milp_model
from remanopt.models.milp.solvers import PYOMO_LOCK
from remanopt.models.question import Question
from remanopt.schedules.rules import Rules, Sequencing
from remanopt.schedules.timing.chain import routes_of

OBJECTIVES = ("makespan", "energy", "avoidable")
MOST_CONSTRAINTS = 800_000
_COMMENT_MARKS = {".lp": "\\", ".mps": "*"}
_LONGEST_NAME = 120  # readers of both formats limit the length of a line


def export(
    shop: Shop,
    path: str | os.PathLike[str],
    *,
    sequencing: Sequencing = "permutation",
    switching: bool = True,
    objective: str | None = None,
    deadline: float | None = None,
) -> None:
    """Write the MILP of a shop as an .lp or .mps file.

    Args:
        sequencing: As for `solve`.
        switching: As for `solve`.
        objective: What to minimise, in the shop's units: "makespan", total "energy" or "avoidable" energy.
            By default the energy if there is a deadline, and otherwise the makespan.
        deadline: A cap on the makespan, in the shop's unit of time.
    """
    require_shop(shop)
    rules, suffix = Rules(sequencing, switching), Path(path).suffix.lower()
    objective = objective or ("makespan" if deadline is None else "energy")
    if suffix not in _COMMENT_MARKS:
        raise InputError(f"{path}: a model is written as .lp or .mps")
    if objective not in OBJECTIVES:
        raise InputError(f"the objective must be one of {', '.join(OBJECTIVES)}, not {objective!r}")
    if (size := model_size(shop.grid, rules)) > MOST_CONSTRAINTS:
        raise InputError(
            f"the model would have about {size:,} constraints; the limit for export is {MOST_CONSTRAINTS:,}"
        )
    frame = _frame(shop.grid, rules, deadline)
    with PYOMO_LOCK:
        model = milp_model.build(frame)
        _set_objective(model, frame, objective)
        text = _as_text(model, suffix)
    legend = "".join(f"{_COMMENT_MARKS[suffix]} {line}\n" for line in _legend(shop, rules, objective))
    write_text(path, legend + text)


def _frame(grid: Grid, rules: Rules, deadline: float | None) -> Frame:
    """The frame of every schedule that meets the deadline: its ceiling is more than any can cost."""
    least = Frame(grid, rules, Question("makespan", 0, grid.horizon)).least_makespan
    # With each line's machines working one after another, none has a gap: the front ends by then.
    high = max(int(grid.time[route].sum()) for route in routes_of(grid))
    if deadline is not None:
        if not math.isfinite(deadline):
            raise InputError(f"the deadline must be a finite number, not {deadline}")
        high = min(high, math.floor(Fraction(str(deadline)) * grid.time_scale))
        if high < least:
            raise InputError(
                f"no schedule meets the deadline {deadline}: each takes {grid.to_time(least)} or more"
            )
    return Frame(grid, rules, Question("energy", least, high, ceiling=high * int(grid.idle_power.sum())))


def _set_objective(model: milp_model.Model, frame: Frame, objective: str) -> None:
    """Each objective is a variable in the shop's units, so that a user can cap one and minimise another."""
    grid, goal = frame.grid, pyo.Block(concrete=True)
    model.total = goal
    goal.makespan, goal.avoidable, goal.energy = (pyo.Var(bounds=(0, None)) for _ in range(3))
    avoidable = frame.unit * milp_model.avoidable_energy(model, frame)
    goal.define_makespan = pyo.Constraint(expr=grid.time_scale * goal.makespan == model.makespan)
    goal.define_avoidable = pyo.Constraint(expr=grid.energy_scale * goal.avoidable == avoidable)
    goal.define_energy = pyo.Constraint(expr=goal.energy == goal.avoidable + grid.to_energy(0))
    model.objective = pyo.Objective(expr=getattr(goal, objective))


def _as_text(model: milp_model.Model, suffix: str) -> str:
    pyomo.repn.plugins.load()
    options: dict[str, object] = {"symbolic_solver_labels": True}
    if suffix == ".mps":
        options["skip_objective_sense"] = (
            True  # minimising is the default, and not every reader knows OBJSENSE
        )
    try:
        with tempfile.TemporaryDirectory() as folder:
            draft = Path(folder, f"model{suffix}")
            model.write(str(draft), io_options=options)
            return draft.read_text()
    except OSError as error:
        raise InputError(f"the model cannot be written to a temporary file: {error.strerror}") from error


def _legend(shop: Shop, rules: Rules, objective: str) -> list[str]:
    """The user's names appear only here, in comments, as ASCII on one line each."""

    def quoted(name: str) -> str:
        text = json.dumps(name)
        return text if len(text) <= _LONGEST_NAME else f'{text[:_LONGEST_NAME]}..."'

    return [
        f"Shop {quoted(shop.name)}: {rules}. Minimises total_{objective}.",
        "total_makespan, total_energy and total_avoidable are in the shop's units.",
        f"C(m_p) is when machine m completes product p, in steps of {shop.grid.to_time(1)}.",
        "Set the solver's relative gap to 0: most of the total energy is the same for every schedule.",
        *(f"machine {number}: {quoted(machine.name)}" for number, machine in enumerate(shop.machines)),
        *(f"product {number}: {quoted(name)}" for number, name in enumerate(shop.products)),
    ]
