"""The two checkers, their timelines and the solvers' pricing are worked out apart, and must agree."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from remanopt.instances.line_routes import as_general
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.general_earliest import earliest_general_plan
from remanopt.validation.checker.any_shop import audit_of
from support.general import random_general_shop, random_rules
from support.shops import small_shops


def earliest(problem, seed):
    order = np.random.default_rng(seed).permutation(len(problem.shop.products))
    return problem.schedule_of(earliest_general_plan(problem.general_grid, order))


def drawn(audit):
    timelines = [audit.timeline(row) for row in range(len(audit.machines))]
    assert all(first.end == second.start for spans in timelines for first, second in pairwise(spans))
    return [sum(span.power * (span.end - span.start) for span in spans) for spans in timelines]


@pytest.mark.parametrize("second", ["energy", "cost"])
def test_the_checker_confirms_the_solvers_measures_of_a_general_shop(second):
    for seed in range(150):
        shop = replace(random_general_shop(seed, products=3), horizon=500)
        point = earliest(Problem.of(shop, objectives=("makespan", second), **random_rules(seed)), seed)
        audit = audit_of(point)
        assert audit.violations == (), seed
        assert (audit.energy, audit.tardiness, audit.cost) == (point.energy, point.tardiness, point.cost)
        assert drawn(audit) == pytest.approx([row.total for row in audit.machines])
        assert sum(audit.energy_by_kind.values()) == pytest.approx(audit.energy)
        assert sum(row.cost for row in audit.machines) + audit.base_cost == pytest.approx(audit.cost)


@settings(max_examples=60)
@given(small_shops(), st.integers(0, 10**6))
def test_a_line_shop_gets_the_same_audit_from_both_checkers(shop, seed):
    line, general = (
        audit_of(earliest(Problem.of(each, **random_rules(seed)), seed)) for each in (shop, as_general(shop))
    )
    assert line.violations == general.violations == ()
    for name in ("makespan", "energy", "machines", "completions", "base_energy"):
        assert getattr(line, name) == getattr(general, name)
    for row in range(len(shop.machines)):
        assert line.gaps(row) == general.gaps(row)
        assert line.timeline(row) == [span._replace(operation=None) for span in general.timeline(row)]
