"""The MILP as an LP or MPS file, for any solver."""

import json
import math
import os
import tempfile
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple, Unpack

import pyomo.core as pyo
import pyomo.repn.plugins

from remanopt.common.errors import InputError
from remanopt.common.files import write_text
from remanopt.common.numbers import number
from remanopt.instances.general import AnyShop, product_names
from remanopt.instances.shop import Shop
from remanopt.models import frame as line_frame
from remanopt.models import milp
from remanopt.models.general_bounds.relaxed import Relaxed
from remanopt.models.general_bounds.times import least_makespan
from remanopt.models.milp import general_frame, general_model, line_model
from remanopt.models.milp.line_model import Expression, Model
from remanopt.models.milp.named import modelled_problem
from remanopt.models.milp.solvers import PYOMO_LOCK
from remanopt.models.question import Question
from remanopt.schedules.objectives import GivenObjectives
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Convention, Sequencing
from remanopt.schedules.timing.chain import routes_of

OBJECTIVES = ("makespan", "tardiness", "energy", "avoidable")
_COMMENT_MARKS = {".lp": "\\", ".mps": "*"}
_LONGEST_NAME = 120  # readers of both formats limit the length of a line


class _Draft(NamedTuple):
    """A model, each of its totals as an expression over a whole divisor, and what its variables mean."""

    model: Model
    totals: dict[str, tuple[Expression, int]]
    legend: list[str]


def export(
    shop: AnyShop,
    path: str | os.PathLike[str],
    *,
    sequencing: Sequencing | None = None,
    switching: bool = True,
    objective: str | None = None,
    deadline: float | None = None,
    objectives: GivenObjectives = None,
    **convention: Unpack[Convention],
) -> None:
    """Write the MILP of a shop without breaks.

    Args:
        shop: From `read`, `generate` or a `ShopBuilder`.
        path: An .lp or .mps file.
        sequencing: As for `solve`.
        switching: As for `solve`.
        objective: What to minimise, in the shop's units: "makespan", "tardiness", total "energy" or
            "avoidable" energy. By default the energy if there is a deadline, else the first of `objectives`.
        deadline: A cap on the makespan, in the shop's unit of time.
        objectives: As for `solve`, but without cost.
        convention: As for `solve`.
    """
    problem = modelled_problem(shop, sequencing, switching, objectives, convention)
    suffix = Path(path).suffix.lower()
    objective = objective or (problem.objectives.first if deadline is None else "energy")
    if suffix not in _COMMENT_MARKS:
        raise InputError(f"{path}: a model is written as .lp or .mps")
    if objective not in OBJECTIVES:
        raise InputError(f"the objective must be one of {', '.join(OBJECTIVES)}, not {objective!r}")
    is_line = isinstance(shop, Shop) and problem.features in milp.SUPPORTS
    with PYOMO_LOCK:
        draft = _line_draft(problem, deadline) if is_line else _general_draft(problem, deadline)
        if objective not in draft.totals:
            raise InputError(f"{shop.name}: tardiness cannot be minimised, since no product has a due date")
        _set_objective(draft, objective)
        text = _as_text(draft.model, suffix)
    legend = [
        f"Shop {_quoted(shop.name)}: {problem.rules}. Minimises total_{objective}.",
        f"{', '.join(f'total_{name}' for name in draft.totals)} are in the shop's units.",
        "Set the solver's relative gap to 0: most of the total energy is the same for every schedule.",
        *(
            f"machine {index}: {_quoted(machine.name)}"
            for index, machine in enumerate(problem.general_shop.machines)
        ),
        *draft.legend,
    ]
    write_text(path, "".join(f"{_COMMENT_MARKS[suffix]} {line}\n" for line in legend) + text)


def _line_draft(problem: Problem, deadline: float | None) -> _Draft:
    """The paper's model. Its ceiling is more than any schedule that meets the deadline can cost."""
    grid, rules = problem.line_grid, problem.rules
    general_frame.check_size(line_frame.model_size(grid, rules))
    least = line_frame.Frame(grid, rules, Question("makespan", 0, grid.horizon)).least_makespan
    # With each line's machines working one after another, none has a gap: the front ends by then.
    high = _latest(problem, deadline, least, max(int(grid.time[route].sum()) for route in routes_of(grid)))
    frame = line_frame.Frame(grid, rules, Question("energy", least, high, high * int(grid.idle_power.sum())))
    model = line_model.build(frame)
    avoidable = frame.unit * line_model.avoidable_energy(model, frame)
    totals = {
        "makespan": (model.makespan, grid.time_scale),
        "energy": (avoidable + grid.floor, grid.energy_scale),
        "avoidable": (avoidable, grid.energy_scale),
    }
    legend = [
        f"C(m_p) is when machine m completes product p, in steps of {grid.to_time(1)}.",
        *(f"product {index}: {_quoted(name)}" for index, name in enumerate(product_names(problem.shop))),
    ]
    return _Draft(model, totals, legend)


def _general_draft(problem: Problem, deadline: float | None) -> _Draft:
    grid = problem.general_grid
    general_frame.check_size(general_frame.model_size(grid))
    latest = _latest(problem, deadline, least_makespan(Relaxed(grid)), grid.latest)
    model = general_model.build(general_frame.GeneralFrame(grid, latest))
    energy_scale = grid.time_scale * grid.power_scale
    totals = {
        "makespan": (model.makespan, grid.time_scale),
        "energy": (model.energy, energy_scale),
        "avoidable": (model.energy - grid.floor - grid.base_power * model.makespan, energy_scale),
    }
    if any(product.due is not None for product in problem.general_shop.products):
        totals["tardiness"] = model.tardiness, grid.time_scale * grid.weight_scale
    places = [(p.name, *operation[:2]) for p in problem.general_shop.products for operation in p.operations]
    legend = [
        f"start(o) is when operation o starts, in steps of {1 / grid.time_scale:g}. chosen(k) is its option.",
        *(
            f"operation {o}: product {_quoted(product)}, line {_quoted(line)}, step {step}; options "
            f"{grid.first_option[o]} to {grid.first_option[o + 1] - 1}"
            for o, (product, line, step) in enumerate(places)
        ),
    ]
    return _Draft(model, totals, legend)


def _latest(problem: Problem, deadline: float | None, least: int, enough: int) -> int:
    """By when every operation of the model ends, in grid steps."""
    if deadline is not None and not math.isfinite(deadline):
        raise InputError(f"the deadline must be a finite number, not {deadline}")
    scale = problem.grid.time_scale
    latest = enough if deadline is None else min(enough, math.floor(Fraction(str(deadline)) * scale))
    if latest < least:
        limit = "horizon" if latest == enough else f"deadline {deadline}"
        raise InputError(f"no schedule meets the {limit}: each takes {number(least / scale)} or more")
    return latest


def _set_objective(draft: _Draft, objective: str) -> None:
    """Each total is a variable in the shop's units, so that a user can cap one and minimise another."""
    total = draft.model.total = pyo.Block(concrete=True)
    for name, (expression, divisor) in draft.totals.items():
        total.add_component(name, variable := pyo.Var(bounds=(0, None)))
        total.add_component(f"define_{name}", pyo.Constraint(expr=divisor * variable == expression))
    draft.model.objective = pyo.Objective(expr=total.component(objective))


def _as_text(model: Model, suffix: str) -> str:
    pyomo.repn.plugins.load()
    options: dict[str, object] = {"symbolic_solver_labels": True}
    if suffix == ".mps":  # minimising is the default, and not every reader knows OBJSENSE
        options["skip_objective_sense"] = True
    try:
        with tempfile.TemporaryDirectory() as folder:
            draft = Path(folder, f"model{suffix}")
            model.write(str(draft), io_options=options)
            return draft.read_text()
    except OSError as error:
        raise InputError(f"the model cannot be written to a temporary file: {error.strerror}") from error


def _quoted(name: str) -> str:
    """The user's names appear only in comments, as ASCII on one line."""
    text = json.dumps(name)
    return text if len(text) <= _LONGEST_NAME else f'{text[:_LONGEST_NAME]}..."'
