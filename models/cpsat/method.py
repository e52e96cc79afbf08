"""The method `cpsat` on a line shop: the sweep, with CP-SAT answering its questions."""

from functools import partial

from ortools.sat.python import cp_model

from remanopt.common.budget import Budget
from remanopt.instances.grid import Grid
from remanopt.models.cpsat import line_model, solving
from remanopt.models.epsilon import sweep
from remanopt.models.frame import Frame
from remanopt.models.question import Answer, Question
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.context import Search

# The unconditional linear constraints carry the proof: all in the relaxation at once, and no cuts.
PARAMETERS = {"linearization_level": 1, "add_lp_constraints_lazily": False, "cut_level": 0}


def run(search: Search) -> None:
    sweep(search, partial(answer, search.grid, search.rules, search.seed), "CP-SAT")


def answer(grid: Grid, rules: Rules, seed: int, question: Question, budget: Budget) -> Answer:
    frame = Frame(grid, rules, question, budget)
    model, variables = line_model.build(frame)
    # The first schedule under the ceiling is enough: its segment will change the question.
    callback = solving.FirstGain() if question.goal == "energy" else None
    solver, status = solving.solve(model, PARAMETERS, seed, budget, callback)
    if status == cp_model.UNKNOWN and budget.expired:
        return Answer(timed_out=True)
    if status not in solving.FOUND:
        raise solving.failure(solver, status)
    start = frame.starts(map(solver.value, variables.start.values())) if solver.objective_value < 0 else None
    bound = solving.proved_bound(solver)
    return Answer(start, None if bound is None else bound * frame.excess_unit, budget.expired)
