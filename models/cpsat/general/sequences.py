"""What holds along each machine: one task at a time, in an order that the rules allow."""

from collections import defaultdict
from itertools import combinations, pairwise

import numpy as np
from ortools.sat.python.cp_model import IntervalVar, IntVar, LiteralT

from remanopt.models.cpsat.general.variables import Arcs, Task, Timeline, Variables


def one_at_a_time(v: Variables, timeline: Timeline) -> None:
    """Each task takes its setup, its work, and any pause in them or sleep after them."""
    tasks = timeline.tasks
    if len(tasks) == 1:
        return
    if timeline.has_breaks:
        v.model.add_no_overlap(_open_interval(v, task) for task in tasks)
    v.model.add_no_overlap(_real_interval(v, timeline, task) for task in tasks)
    for task, following in pairwise(timeline.held):
        v.model.add(following.begin.value >= task.until.value)


def _open_interval(v: Variables, task: Task) -> IntervalVar:
    begin, end = task.begin_reading, task.reading.plus(task.time)
    setup = task.fixed_setup
    size = v.whole(task.time, end.high - begin.low) if setup is None else task.time + setup
    return v.model.new_optional_interval_var(begin.value, size, end.value, task.chosen, "")


def _real_interval(v: Variables, timeline: Timeline, task: Task) -> IntervalVar:
    if task.until is task.end and not timeline.has_breaks:
        return _open_interval(v, task)
    size = v.whole(task.time + (task.fixed_setup or 0), task.until.high - task.begin.low)
    return v.model.new_optional_interval_var(task.begin.value, size, task.until.value, task.chosen, "")


def arcs_of(v: Variables, timeline: Timeline) -> Arcs:
    """The machine's sequence as a circuit. It takes a literal for each pair, so it is made only on demand."""
    if timeline.arcs:
        return timeline.arcs
    tasks, arcs = timeline.tasks, timeline.arcs
    options = np.array([task.option for task in tasks])
    setups = v.grid.setup_between(options[:, None], options).tolist()
    held_next = dict(pairwise([None, *timeline.held, None]))
    node = {task: number for number, task in enumerate([None, *tasks])}
    for task, row in zip(tasks, setups, strict=True):
        for pair in ((None, task), (task, None)):
            if task not in held_next or held_next[pair[0]] is pair[1]:
                arcs[pair] = v.literal()
        for following, setup in zip(tasks, row, strict=True):
            ready = task.reading.plus(task.time + setup)
            skips_held = task in held_next and following in held_next and held_next[task] is not following
            if (
                task.operation != following.operation
                and ready.low <= following.reading.high
                and not skips_held
            ):
                arc = arcs[task, following] = v.literal()
                v.model.add(following.reading.value >= ready.value).only_enforce_if(arc)
    circuit: list[tuple[int, int, LiteralT]] = [(node[a], node[b], arc) for (a, b), arc in arcs.items()]
    circuit += [(node[task], node[task], ~task.chosen) for task in tasks]
    v.model.add_circuit([*circuit, (0, 0, ~timeline.is_used)])
    return arcs


def carry_load(v: Variables, timeline: Timeline) -> None:
    """Redundant, for speed: a machine's work and setups fit between its least head and its least tail."""
    tasks, tail = timeline.tasks, v.scope.relaxed.tail
    least_tail = min(int(tail[task.operation]) for task in tasks)
    head = min(task.begin.low for task in tasks)
    v.model.add((max(head, 0) + least_tail) * timeline.is_used + timeline.busy_time <= v.makespan.value)


def one_order(v: Variables) -> None:
    """Under permutation sequencing the products have ranks, which every machine follows."""
    if v.grid.rules.sequencing != "permutation":
        return
    product, count = v.grid.product.tolist(), v.grid.product_count
    meetings: dict[tuple[int, int], list[tuple[Task, Task]]] = defaultdict(list)
    for timeline in v.timelines:
        for a, b in combinations(timeline.tasks, 2):
            if product[a.operation] != product[b.operation]:
                meetings[product[a.operation], product[b.operation]].append((a, b))
    rank = [v.whole(0, count - 1) for _ in range(count)]
    for (p, q), pairs in meetings.items():
        before = v.literal()
        v.model.add(rank[p] < rank[q]).only_enforce_if(before)
        v.model.add(rank[q] < rank[p]).only_enforce_if(~before)
        for a, b in pairs:
            both: list[IntVar] = [task.chosen for task in (a, b) if task.chosen is not v.true]
            v.model.add(b.begin.value >= a.until.value).only_enforce_if(before, *both)
            v.model.add(a.begin.value >= b.until.value).only_enforce_if(~before, *both)
