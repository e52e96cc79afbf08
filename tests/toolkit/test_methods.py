from dataclasses import replace

import pytest

import remanopt
from remanopt import methods
from remanopt.instances.line_routes import as_general, map_options
from remanopt.schedules.features import Feature
from remanopt.schedules.kept import Kept
from remanopt.schedules.problem import Problem

LINE = as_general(remanopt.read("paper-4x2-1"))


def with_products(**changes):
    return replace(LINE, products=[replace(product, **changes) for product in LINE.products])


ONE_FEATURE = {
    Feature.FREE_SEQUENCING: Problem.of(LINE, "free"),
    Feature.ON_FROM_ZERO: Problem.of(LINE, on_from="zero"),
    Feature.ON_UNTIL_MAKESPAN: Problem.of(LINE, on_until="makespan"),
    Feature.NO_FIRST_CYCLE: Problem.of(LINE, first_cycle=False),
    Feature.BASE_POWER: Problem.of(LINE, base_power=1),
    Feature.ROUTES: Problem.of(
        map_options(LINE, lambda own: [own[0], replace(own[0], mode="slow")]), "permutation"
    ),
    Feature.FINER_GRID: Problem.of(with_products(due=0.5), objectives="makespan,energy"),
    Feature.RELEASES: Problem.of(with_products(release=3)),
    Feature.TARDINESS: Problem.of(with_products(due=30)),
    Feature.HORIZON: Problem.of(replace(LINE, horizon=9000)),
    Feature.SETUPS: Problem.of(map_options(LINE, lambda own: [replace(own[0], setup=1)])),
    Feature.BREAKS: Problem.of(replace(LINE, machines=[replace(m, breaks=[(1, 2)]) for m in LINE.machines])),
    Feature.COST: Problem.of(replace(LINE, horizon=9000, prices=[(0, 1)])),
    Feature.CONSTRAINTS: replace(Problem.of(LINE), constraints=print),
    Feature.KEPT: replace(Problem.of(LINE), kept=Kept(3, ())),
    Feature.PEAK_POWER: Problem.of(replace(LINE, peak_power=300)),
}


def test_a_general_shop_that_is_a_line_shop_has_no_feature():
    assert Problem.of(LINE).features == Feature.NONE


@pytest.mark.parametrize("feature", list(Feature))
def test_each_feature_is_derived_and_a_method_that_does_not_declare_it_refuses(feature, monkeypatch):
    problem = ONE_FEATURE[feature]
    assert problem.features == feature | (Feature.HORIZON if feature == Feature.COST else Feature.NONE)
    monkeypatch.setitem(methods.METHODS, "plain", methods.Method(lambda *_: [], supports=Feature.NONE))
    with pytest.raises(remanopt.InputError, match=r"plain does not handle .*Use a method that does: auto"):
        methods.steps_for("plain", problem, {})


@pytest.mark.parametrize("method", ["bnb", "imoabc-paper", "nsga2"])
def test_a_method_for_line_shops_names_those_for_general_ones(method):
    with pytest.raises(remanopt.InputError, match=r"setups.*auto, milp, cpsat"):
        methods.steps_for(method, ONE_FEATURE[Feature.SETUPS], {})


def test_the_default_sequencing_follows_the_routes():
    assert Problem.of(ONE_FEATURE[Feature.BREAKS].shop).rules.sequencing == "permutation"
    assert Problem.of(ONE_FEATURE[Feature.ROUTES].shop).rules.sequencing == "free"
