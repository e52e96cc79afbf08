"""What holds along each product: one option for each operation, its window, and the order of operations."""

from ortools.sat.python.cp_model import LinearExpr

from remanopt.models.cpsat.general.variables import Variables


def choose_options(v: Variables) -> None:
    for tasks, start, end in zip(v.tasks, v.start, v.end, strict=True):
        if len(tasks) > 1:
            v.model.add_exactly_one(task.chosen for task in tasks)
        work = LinearExpr.weighted_sum([task.chosen for task in tasks], [task.time for task in tasks])
        if all(task.end is not end for task in tasks):
            v.model.add(end.value == start.value + work)
            continue
        v.model.add(end.value >= start.value + work)
        for task in tasks:
            if task.end is not end:
                v.model.add(end.value == task.end.value).only_enforce_if(task.chosen)


def keep_windows(v: Variables) -> None:
    """Releases, the horizon and kept starts. Only an empty window says more than the variables' ranges."""
    latest = zip(v.scope.latest_start.tolist(), v.scope.latest_end.tolist(), strict=True)
    for start, end, (latest_start, latest_end) in zip(v.start, v.end, latest, strict=True):
        if start.high > latest_start or end.high > latest_end:
            v.model.add(start.value <= latest_start)
            v.model.add(end.value <= latest_end)


def follow_routes(v: Variables) -> None:
    for before, after in v.grid.arcs.tolist():
        v.model.add(v.start[after].value >= v.end[before].value)
