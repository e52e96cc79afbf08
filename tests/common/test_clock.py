import time

import numba
import pytest
from numba.core import event

from remanopt.common import clock
from remanopt.common.budget import Budget


def compiling(module):
    def function():
        pass

    function.__module__ = module
    return event.trigger_event("numba:compile", data={"dispatcher": numba.njit(function)})


def test_a_budget_does_not_run_out_while_a_kernel_compiles():
    with compiling("remanopt.kernel"), Budget().share(0.01) as budget:
        with compiling("remanopt.callee"):
            time.sleep(0.03)
        assert clock.is_compiling()
        assert budget.remaining == pytest.approx(0.01)
    assert not clock.is_compiling()


def test_the_callers_own_compilation_counts():
    before = clock.now()
    with compiling("their.module"):
        time.sleep(0.02)
        assert clock.now() > before + 0.01
