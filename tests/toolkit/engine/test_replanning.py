from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest

import remanopt
from remanopt import InputError, RemanoptWarning, ShopBuilder, Units
from remanopt.instances.line_routes import map_options
from remanopt.schedules.problem import Problem
from support.enumeration import enumerated_front
from support.general import random_general_shop, random_rules
from support.honesty import pairs, stored_shop

MONDAY = datetime(2027, 1, 4, 6)


def workshop(*, broken=(), rush=False, start=MONDAY):
    """As planned, A is on the saw from 0 to 10 and on the lathe until 30, and B follows it."""
    builder = ShopBuilder("workshop", time_unit="min", start=start)
    saw, lathe = builder.add_machine("saw"), builder.add_machine("lathe", breaks=broken)
    for name, sawing, turning in [("A", 10, 20), ("B", 20, 5), *[("rush", 1, 1)] * rush]:
        product = builder.add_product(name)
        product.disassemble(saw, sawing, 1)
        product.assemble(lathe, turning, 1)
    return builder.build()


@pytest.fixture(scope="module")
def planned():
    result = remanopt.solve(workshop(), "cpsat")
    assert result.front[0].start.tolist() == [[0, 10], [10, 30]]
    return result


@pytest.mark.parametrize("at", [15, "2027-01-04 06:15", MONDAY + timedelta(minutes=14, seconds=20)])
def test_work_under_way_pauses_for_a_breakdown(planned, at):
    result = remanopt.solve(workshop(broken=[(15, 60)]), "cpsat", replan=planned, at=at)
    assert result.front[0].start.tolist() == [[0, 10], [10, 75]]
    assert result.complete
    assert (result.kept.moment, len(result.kept.operations)) == (15, 3)


@pytest.mark.parametrize("method", ["cpsat", "milp"])
def test_a_new_order_waits_for_what_has_started(planned, method):
    result = remanopt.solve(workshop(rush=True), method, replan=planned.front[0], at=15)
    assert result.front[0].start[:2, 0].tolist() == [0, 10]
    assert (result.front[0].start[2, 0], result.front[0].makespan) == (30, 36)


@pytest.mark.parametrize("name", ["results", "results/result.json", "plan.csv", "plan.xlsx"])
def test_the_earlier_schedule_may_be_a_file(planned, tmp_path, name):
    remanopt.save(planned, tmp_path / "results")
    for table in ("plan.csv", "plan.xlsx"):
        remanopt.write_schedule(planned.front[0], tmp_path / table)
    result = remanopt.solve(workshop(), "cpsat", replan=tmp_path / name, at=15)
    assert [tuple(each) for each in result.kept.operations] == [(0, 0, 0, 0), (0, 1, 0, 10), (1, 0, 0, 10)]


def test_times_follow_a_new_start_and_a_new_unit(planned):
    earlier = workshop(start=MONDAY - timedelta(hours=1))
    in_seconds = map_options(
        earlier, lambda options: [replace(each, time=60 * each.time) for each in options]
    )
    result = remanopt.solve(
        replace(in_seconds, units=Units("s")), "cpsat", replan=planned, at="2027-01-04 06:15"
    )
    assert [each.start for each in result.kept.operations] == [3600, 4200, 4200]


def test_a_line_shop_keeps_its_layout():
    shop = stored_shop("n4m2s1")
    earlier = remanopt.evaluate(shop, range(4)).front[0]
    at = np.median(earlier.start)
    for point in remanopt.solve(shop, "cpsat", replan=earlier, at=at).front:
        assert np.array_equal(point.start[earlier.start < at], earlier.start[earlier.start < at])
        assert point.start[earlier.start >= at].min() >= at


@pytest.mark.parametrize("seed", range(6))
def test_the_front_is_exact_for_what_was_kept(seed):
    shop, rules = (
        random_general_shop(seed, features=("parallel", "setups", "dates", "breaks")),
        random_rules(seed),
    )
    earlier = remanopt.solve(shop, "cpsat", **rules).front[-1]
    result = remanopt.solve(shop, "cpsat", replan=earlier, at=np.nanmedian(earlier.start), **rules)
    assert pairs(result) == enumerated_front(replace(Problem.of(shop, **rules), kept=result.kept))


def test_a_cancelled_order_is_named(planned):
    shop = workshop()
    with pytest.warns(RemanoptWarning, match="no longer has 'A'"):
        result = remanopt.solve(replace(shop, products=shop.products[1:]), "cpsat", replan=planned, at=15)
    assert result.front[0].start.tolist() == [[10, 30]]


@pytest.mark.parametrize(
    ("shop", "at", "message"),
    [
        (workshop(), None, "needs both"),
        (workshop(), "2027-01-03", "before the shop's start"),
        (workshop(), "soon", "^at: "),
        (workshop(start=MONDAY + timedelta(minutes=5)), 15, "Leave the start as it was"),
        (workshop(broken=[(5, 60)]), 15, "does not fit the shop as it is now"),
        (map_options(workshop(), lambda own: [replace(own[0], time=50)]), 15, "does not fit the shop"),
        (map_options(workshop(), lambda own: [replace(own[0], machine="saw")]), 15, "no such operation now"),
    ],
)
def test_what_cannot_be_kept_is_an_error(planned, shop, at, message):
    with pytest.raises(InputError, match=message):
        remanopt.solve(shop, "cpsat", replan=planned, at=at)


def test_bnb_refuses(planned):
    with pytest.raises(InputError, match=r"bnb does not handle.*cpsat"):
        remanopt.solve(workshop(), "bnb", replan=planned, at=15)
