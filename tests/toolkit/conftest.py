import pytest

from remanopt import methods


@pytest.fixture
def add_method(monkeypatch):
    """Put a function of a `Search` in the table of methods, and return its name."""

    def add(run):
        monkeypatch.setitem(methods.METHODS, "mock", methods.Method(lambda grid, rules: [run]))
        return "mock"

    return add
