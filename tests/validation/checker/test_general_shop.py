from dataclasses import replace

import pytest

from remanopt.instances.general import GeneralMachine, GeneralShop, Option, Product
from remanopt.instances.shop import Machine, Units
from remanopt.schedules.kept import Kept, KeptOperation
from remanopt.schedules.objectives import Objectives
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.audit import Span
from remanopt.validation.checker.general_shop import check_general_schedule
from remanopt.validation.checker.line_shop import check_schedule
from support.shops import shop_of

NAN = float("nan")
FREE = Rules("free")
LATHE = GeneralMachine("lathe", 2, 1, 3, 1, 1, 5, {"A": {"B": 3}}, [(6, 8), (7, 10)])
SHOP = GeneralShop(
    "two",
    [LATHE, GeneralMachine("press", 1), GeneralMachine("spare", 9, 9, 9)],
    [
        Product("P1", [[Option("lathe", 5, 10, 2)]], {}, [[Option("press", 2, 4)]], "A", due=10, weight=1.5),
        Product("P2", [[Option("lathe", 2, 10), Option("press", 1, 1)]], family="B", release=1),
    ],
    horizon=20,
)


def audit(first=2, second=11, third=14, choice=0, rules=FREE, shop=SHOP, **keywords):
    return check_general_schedule(
        shop, [[first, second], [third, NAN]], [[0, 0], [choice, -1]], rules, **keywords
    )


def one_gap(prices, second, idle_power=1):
    machine = GeneralMachine("oven", idle_power, on_time=1, on_power=2, off_time=1)
    products = [Product(name, [[Option("oven", 1)]]) for name in ("P1", "P2")]
    shop = GeneralShop("oven", [machine], products, horizon=9, prices=prices)
    rules = Rules(first_cycle=False)
    found = check_general_schedule(shop, [[0], [5]], None, rules, Objectives("makespan", second))
    return found.gaps(0)[0].switched_off, found.energy, found.cost


def test_a_worked_example():
    found = audit()
    assert (found.violations, found.makespan, found.completions) == ((), 16, (13, 16))
    assert (found.tardiness, found.cost) == (4.5, None)
    assert found.energy_by_kind == {"working": 78, "idle": 0, "switching": 8, "setup": 25}
    assert found.timeline(0) == [
        Span("switching_on", -1, 0, 3),
        Span("setup", 0, 2, 5, 0, 0),
        Span("work", 2, 6, 10, 0, 0),
        Span("switching_off", 6, 7, 1),
        Span("off", 7, 9, 0),
        Span("switching_on", 9, 10, 3),
        Span("work", 10, 11, 10, 0, 0),
        Span("setup", 11, 14, 5, 1, 0),
        Span("work", 14, 16, 10, 1, 0),
        Span("switching_off", 16, 17, 1),
    ]
    assert found.timeline(2) == []


@pytest.mark.parametrize(
    ("change", "kind", "words"),
    [
        ({"first": 1}, "setup", "no room from time 0 for its setup of 2"),
        ({"first": -1}, "start", "negative start"),
        ({"first": NAN}, "missing", "P1 (disassembly, step 1) on lathe is missing"),
        ({"first": 1e300}, "start", "out of range"),
        ({"second": 10.999999}, "precedence", "ends at 11"),
        ({"third": 13.999999}, "setup", "its setup of 3 overlaps P1"),
        ({"third": 10}, "overlap", "runs until 11"),
        ({"third": 6}, "break", "starts at 6, in a break"),
        ({"third": 18.5}, "horizon", "ends at 20.5, after the horizon of 20"),
        ({"third": 0, "choice": 1}, "release", "before its release at 1"),
        ({"choice": 2}, "option", "from 0 to 1"),
        ({"choice": -1}, "option", "from 0 to 1"),
        ({"choice": 0.5}, "option", "from 0 to 1"),
        ({"claims": {"tardiness": 4}}, "tardiness", "4 is claimed, but it is 4.5"),
        ({"claims": {"energy": 110}}, "energy", "110 is claimed, but it is 111"),
        ({"kept": Kept(3, (KeptOperation(0, 0, 0, 1),))}, "kept", "had started at 1, but is moved to 2"),
        ({"kept": Kept(0, (KeptOperation(1, 0, 1, 14),))}, "kept", "on another machine"),
        ({"kept": Kept(0, (KeptOperation(1, 1, 0, 14),))}, "kept", "that the shop does not have"),
        ({"kept": Kept(1, ())}, "kept", "is set up at 0, but the new plan begins at 1"),
    ],
)
def test_each_rule_is_enforced(change, kind, words):
    assert any(v.kind == kind and words in v.message for v in audit(**change).violations)


def test_what_had_started_may_lie_before_the_new_plan():
    assert audit(kept=Kept(11, (KeptOperation(0, 0, 0, 2),))).ok


def test_operations_are_kept_in_a_line_shop_too():
    shop = shop_of([Machine("bench", (0, 2), (1, 1)), Machine("press", (1, 1), (1, 1))], [])
    kept = Kept(1, (KeptOperation(1, 0, 0, 0),))
    assert check_schedule(shop, [[NAN, 0], [1, 2]], Rules(), kept=kept).ok
    assert [v.message for v in check_schedule(shop, [[NAN, 1], [0, 3]], Rules(), kept=kept).violations] == [
        "P2 on bench had started at 0, but is moved to 1",
        "P1 on press starts at 0, but the new plan begins at 1",
    ]


@pytest.mark.parametrize(("start", "option"), [([[2, 11]], [[0, 0]]), ([[2, 11], [14, NAN]], None), ("x", 0)])
def test_a_table_of_another_shape_is_no_schedule(start, option):
    assert [v.kind for v in check_general_schedule(SHOP, start, option, FREE).violations] == ["shape"]


def test_a_start_off_the_grid_is_valid_and_noted():
    found = audit(third=14.25, claims={"makespan": 16.25, "energy": 111.5})
    assert (found.ok, found.notes) == (True, ("starts off the grid of step 1: 1",))


def test_one_order_lets_a_product_return_only_before_the_next_comes():
    twice = Product("P1", [[Option("oven", 1)], [Option("oven", 1)]])
    shop = GeneralShop("oven", [GeneralMachine("oven")], [twice, Product("P2", [[Option("oven", 1)]])])
    assert check_general_schedule(shop, [[0, 1], [2, NAN]], None, Rules()).ok
    assert [v.kind for v in check_general_schedule(shop, [[0, 2], [1, NAN]], None, Rules()).violations] == [
        "order"
    ]


def test_a_gap_is_chosen_by_cost_only_if_cost_is_the_objective():
    dear_warm_up = [(0, 1), (4, 10)]
    assert one_gap(dear_warm_up, "cost") == (False, 4, 13)
    assert one_gap(dear_warm_up, "energy") == (True, 2, 20)


def test_a_tie_in_cost_goes_to_less_energy_and_a_tie_in_energy_idles():
    assert one_gap([(0, 0)], "cost") == (True, 2, 0)
    assert one_gap([(0, 1)], "cost", idle_power=0.5) == (False, 2, 2)


def test_a_price_is_per_kwh_and_the_base_power_pays_it_too():
    shop = replace(SHOP, units=Units("min", "kW"), prices=[(5, 0.6)])
    found = audit(shop=shop, rules=replace(FREE, base_power=0.5), claims={"cost": 1.19})
    assert (found.ok, found.energy, found.base_energy, found.base_cost) == (True, 119, 8, 0.08)
    assert not audit(shop=shop, claims={"cost": 1.110001}).ok


def test_the_largest_values_do_not_overflow():
    product = Product("P1", [[Option("oven", 10**9, 10**9)]])
    shop = GeneralShop("oven", [GeneralMachine("oven")], [product], horizon=10**9, prices=[(0, 123456.789)])
    found = check_general_schedule(shop, [[0]], None, Rules())
    assert (found.energy, found.cost) == (1e18, 123456789e15)
