"""The method `milp`: the sweep, with a MILP solver answering its questions."""

import math
import pickle
import threading
import time
from dataclasses import dataclass

from remanopt.common.budget import Budget
from remanopt.common.child_process import Worker
from remanopt.common.errors import InputError
from remanopt.instances.grid import Grid
from remanopt.models.epsilon import sweep
from remanopt.models.frame import Frame, model_size
from remanopt.models.milp import line_model as milp_model
from remanopt.models.milp.solvers import (
    ABSOLUTE_GAP,
    GAIN,
    PYOMO_LOCK,
    pyomo_solver,
    solve_with_highs,
    solve_with_pyomo,
)
from remanopt.models.question import Answer, OutOfTimeError, Question
from remanopt.models.warm_start import WarmStart
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.context import Search

MOST_IN_PROCESS = 1_000  # constraints; up to here HiGHS stops at once when it is asked to
OVERRUN_SECONDS = 0.3  # after which a solver's process is killed
MOST_MAGNITUDE = 10**8  # beyond it a solver's tolerances are worth a unit, and its bounds are not used
ROUNDING_ERROR = 0.4  # allowed for in each bound
RELATIVE_GAP = 1e-3  # allowed for too: ten times the usual default of a solver


def check_solver(name: str) -> None:
    if name != "highs" and pyomo_solver(name) is None:
        raise InputError(
            f"the solver {name!r} is not installed, or Pyomo does not know it. The default, highs, needs "
            "nothing more; `pyomo help --solvers` lists the others"
        )


def run(search: Search, solver: str = "highs") -> None:
    check_solver(solver)
    backend = Milp(search.grid, search.rules, solver, search.seed)
    name = "HiGHS" if solver == "highs" else solver
    if solver == "highs" and model_size(search.grid, search.rules) <= MOST_IN_PROCESS:
        sweep(search, backend.answer, name)
        return
    processes = _Processes(backend)
    try:
        sweep(search, processes.answer, name)
    finally:
        processes.close()


@dataclass(frozen=True)
class Milp:
    """The back end: one model and one solve for each question."""

    grid: Grid
    rules: Rules
    solver: str = "highs"
    seed: int = 1

    def answer(self, question: Question, budget: Budget) -> Answer:
        frame = Frame(self.grid, self.rules, question, budget)
        with PYOMO_LOCK:
            model = milp_model.build(frame)
            milp_model.pose_question(model, frame)
            if question.known:
                milp_model.set_warm_start(model, frame, WarmStart(frame, question.known))
        if self.solver == "highs":
            outcome = solve_with_highs(model, self._highs_options(frame), budget)
        else:
            outcome = solve_with_pyomo(model, self.solver, budget)
        bound = _proved(min(outcome.bound, outcome.value), frame)
        if outcome.value >= GAIN:
            return Answer(None, bound, outcome.timed_out)
        # Every start is rounded the same way, which keeps the whole differences between them.
        start = frame.starts(math.floor(model.C[m, p].value + 0.6) - frame.time[m][p] for m, p in model.C)
        # That this schedule is optimal is left for a fresh solve to confirm.
        return Answer(start, bound if outcome.timed_out else None, outcome.timed_out)

    def _highs_options(self, frame: Frame) -> dict[str, float]:
        return {
            "random_seed": self.seed % 2**31,
            # The first schedule under the ceiling is enough: its segment will change the question.
            "objective_target": GAIN if frame.question.goal == "energy" else -math.inf,
        }


def _proved(bound: float, frame: Frame) -> int | None:
    """The whole bound that is left when a solver's gap and rounding errors are taken off its own."""
    if not math.isfinite(bound) or frame.magnitude > MOST_MAGNITUDE:
        return None
    doubt = ABSOLUTE_GAP + RELATIVE_GAP * abs(bound) + ROUNDING_ERROR
    return math.ceil(bound - doubt) * frame.excess_unit


class _Processes:
    """Answers each question in a child process, which is killed if its solver overruns."""

    def __init__(self, backend: Milp) -> None:
        self.backend = backend
        self.workers: list[Worker] = []
        self.spare: list[Worker] = []
        self.lock = threading.Lock()

    def answer(self, question: Question, budget: Budget) -> Answer:
        worker, replied = self._worker(), threading.Event()

        def kill_if_late() -> None:
            budget.wait(math.inf)
            if not replied.wait(OVERRUN_SECONDS):
                worker.close()

        threading.Thread(target=kill_if_late, daemon=True).start()
        deadline = time.time() + budget.remaining
        reply = worker.call(pickle.dumps((_answer_by, (self.backend, question, deadline))))
        replied.set()
        if budget.expired:
            worker.close()
        else:
            self.spare.append(worker)
        if reply.error is None:
            answer: Answer = pickle.loads(reply.value)
            return answer
        raise OutOfTimeError if budget.expired else RuntimeError(reply.error)

    def _worker(self) -> Worker:
        with self.lock:
            if not self.spare:
                self.workers.append(Worker())
                return self.workers[-1]
            return self.spare.pop()

    def close(self) -> None:
        with self.lock:
            for worker in self.workers:
                worker.close()


def _answer_by(task: tuple[Milp, Question, float]) -> Answer:
    """The child's side. The deadline is on the wall clock, which processes share."""
    backend, question, deadline = task
    with Budget().share(deadline - time.time()) as budget:
        return backend.answer(question, budget)
