"""The method `milp`: the sweep, with a MILP solver answering its questions."""

import math
from dataclasses import dataclass

from remanopt.common.budget import Budget
from remanopt.instances.grid import Grid
from remanopt.models.epsilon import sweep
from remanopt.models.frame import Frame, model_size
from remanopt.models.milp import line_model, solvers
from remanopt.models.milp.processes import in_processes
from remanopt.models.question import Answer, Question
from remanopt.models.warm_start import WarmStart
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.context import Search


def run(search: Search, solver: str = "highs") -> None:
    backend = Milp(search.grid, search.rules, solver, search.seed)
    if solvers.stops_at_once(solver, model_size(search.grid, search.rules)):
        sweep(search, backend.answer, solvers.title(solver))
        return
    with in_processes(backend.answer) as answer:
        sweep(search, answer, solvers.title(solver))


@dataclass(frozen=True)
class Milp:
    """The back end: one model and one solve for each question."""

    grid: Grid
    rules: Rules
    solver: str = "highs"
    seed: int = 1

    def answer(self, question: Question, budget: Budget) -> Answer:
        frame = Frame(self.grid, self.rules, question, budget)
        with solvers.PYOMO_LOCK:
            model = line_model.build(frame)
            line_model.pose_question(model, frame)
            if question.known:
                line_model.set_warm_start(model, frame, WarmStart(frame, question.known))
        reply = solvers.solve(model, self.solver, budget, self._highs_options(frame))
        if reply.bound == math.inf:
            raise RuntimeError("it called a model infeasible that has a known schedule")
        units = solvers.whole_bound(min(reply.bound, reply.value), frame.magnitude)
        bound = None if units is None else units * frame.excess_unit
        if reply.value >= solvers.GAIN:
            return Answer(None, bound, reply.timed_out)
        # Every start is rounded the same way, which keeps the whole differences between them.
        start = frame.starts(math.floor(model.C[m, p].value + 0.6) - frame.time[m][p] for m, p in model.C)
        # That this schedule is optimal is left for a fresh solve to confirm.
        return Answer(start, bound if reply.timed_out else None, reply.timed_out)

    def _highs_options(self, frame: Frame) -> dict[str, float]:
        return {
            "random_seed": self.seed % 2**31,
            # The first schedule under the ceiling is enough: its segment will change the question.
            "objective_target": solvers.GAIN if frame.question.goal == "energy" else -math.inf,
        }
