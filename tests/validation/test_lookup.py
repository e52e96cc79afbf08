"""A stored front is found for its own problem, and for no other."""

from dataclasses import fields, replace

import pytest

import remanopt
from remanopt.instances.general import GeneralMachine, GeneralShop, Option, Product
from remanopt.instances.line_routes import as_general
from remanopt.instances.shop import Machine
from remanopt.schedules.kept import Kept
from remanopt.schedules.objectives import Objectives
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Rules
from remanopt.validation import library
from remanopt.validation.checker.any_shop import audit_of

SHOP = remanopt.read("paper-6x3-1")
GENERAL = as_general(SHOP)
LABELS = {"name", "units", "start", "time_zone", "mode"}
ONLY_WITH_ANOTHER = {"family", "setup_power", "weight"}  # they need a setup or a due date, which miss
BROKEN_UP = {"machines", "products", "disassembly", "lines", "assembly", "machine"}
OTHER = {
    "sequencing": "free",
    "switching": False,
    "on_from": "zero",
    "on_until": "makespan",
    "first_cycle": False,
    "due": 100,
    "breaks": [(5, 6)],
    "changeovers": {"P1": {"P2": 1}},
    "horizon": 10_000,
    "peak_power": 5000,
    "objectives": Objectives("tardiness", "energy"),
    "constraints": print,
    "kept": Kept(1, ()),
}


def names(kind):
    return [each.name for each in fields(kind) if each.name not in LABELS | ONLY_WITH_ANOTHER | BROKEN_UP]


def changed(record, name):
    """A field that is new, and no number, fails here until it is given another value above."""
    if name == "prices":
        return replace(record, prices=[(0, 1)], horizon=10_000)
    if name in OTHER:
        return replace(record, **{name: OTHER[name]})
    value = getattr(record, name)
    return replace(record, **{name: (value[0] + 1, *value[1:]) if isinstance(value, tuple) else value + 1})


def with_product(product):
    return replace(GENERAL, products=[product, *GENERAL.products[1:]])


@pytest.mark.parametrize("name", names(Rules))
def test_another_rule_misses(name):
    found = library.find(SHOP, rules := changed(Rules(), name))
    assert found is None or (
        name == "switching" and found.front[0, 1] > library.find(SHOP, Rules()).front[0, 1]
    )
    assert library.rules_suffix(rules) not in ("", library.rules_suffix(replace(rules, base_power=2.5)))


@pytest.mark.parametrize("name", [name for name in names(Problem) if name not in ("shop", "rules")])
def test_another_objective_or_constraint_misses(name):
    problem = Problem(with_product(changed(GENERAL.products[0], "due")), Rules())
    assert library.find_for(problem)
    assert library.find_for(changed(problem, name)) is None


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        (kind, name)
        for kind in (Machine, GeneralShop, GeneralMachine, Product, Option)
        for name in names(kind)
    ],
)
def test_another_shop_misses(kind, name):
    product = GENERAL.products[0]
    shop = {
        Machine: lambda: replace(SHOP, assembly=changed(SHOP.assembly, name)),
        GeneralShop: lambda: changed(GENERAL, name),
        GeneralMachine: lambda: replace(GENERAL, machines=[changed(m, name) for m in GENERAL.machines]),
        Product: lambda: with_product(changed(product, name)),
        Option: lambda: with_product(replace(product, assembly=[[changed(product.assembly[0][0], name)]])),
    }[kind]()
    assert library.find(shop, Rules()) is None


def test_a_general_shop_that_is_a_line_shop_finds_its_front():
    result = remanopt.stored_front(GENERAL)
    assert result.front.objectives.tolist() == remanopt.stored_front(SHOP).front.objectives.tolist()
    assert result.shop is GENERAL
    assert all(audit_of(point).ok for point in result.front)
    with pytest.raises(remanopt.InputError, match="base power 1"):
        remanopt.stored_front(SHOP, base_power=1)
