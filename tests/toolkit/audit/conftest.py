import pytest

from remanopt.audit import reference_runs
from remanopt.batch import Outcome


@pytest.fixture
def in_this_process(monkeypatch):
    """Spares `reference` the start of a child process, where that is not what is tested."""

    def run_tasks(function, tasks, **_):
        return (Outcome(index, task, function(task), None) for index, task in enumerate(tasks))

    monkeypatch.setattr(reference_runs, "run_tasks", run_tasks)
