"""`check` and `gap` on general shops, and with tardiness and cost as objectives."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

import remanopt
from remanopt import GeneralMachine, GeneralShop, Option, Product, Units
from remanopt.engine.opening import last_resort
from remanopt.schedules.kept import Kept, KeptOperation
from remanopt.schedules.problem import Problem
from remanopt.schedules.schedule import Front, pair_of
from remanopt.validation.submissions.schedule_rows import schedule_rows
from support.fronts import EXACT
from support.general import random_general_shop, random_rules

TURN = [Option("lathe", 30, 4, mode="fast"), Option("lathe", 60, 1, mode="slow")]
SHOP = GeneralShop(
    "small",
    [GeneralMachine("lathe", idle_power=1, breaks=[(20, 50)]), GeneralMachine("washer")],
    [Product("P1", [[Option("washer", 10, 1)]], {"shaft": [TURN, [Option("washer", 5, 2)]]}, due=70)],
    Units("min", "kW"),
    start=datetime(2027, 1, 4, 6),
)
TABLE = """product,line,step,machine,mode,start,end
P1,disassembly,1,washer,,0,10
P1,shaft,1,lathe,fast,10,70
P1,shaft,2,washer,,70,75
"""


@pytest.fixture
def table(tmp_path):
    def table(*changes):
        text = TABLE
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "plan.csv").write_text(text)
        return tmp_path / "plan.csv"

    return table


@pytest.mark.parametrize(
    "changes",
    [
        (),
        ("10,70", "2027-01-04 06:10,4.1.2027 07:10"),
        ("shaft,1", "shaft,10", "shaft,2", "shaft,20"),
        ("shaft,1", "shaft,0", "shaft,2", "shaft,1"),
        ("disassembly,1", ",1", "shaft,2", ",3", "shaft,1", ",2"),
        ("shaft,1", "shaft,", "shaft,2", "shaft,"),
    ],
)
def test_ways_to_name_an_operation(table, changes):
    verdict = remanopt.check(SHOP, table(*changes))
    assert (verdict.violations, verdict.makespan, verdict.objectives.tolist()) == ((), 75, [[5, 140]])


@pytest.mark.parametrize(
    ("changes", "kinds"),
    [
        (("10,70", "10,40"), ["end"]),
        (("fast,10,70", "slow,10,100"), ["precedence"]),
        (("fast", "quick"), ["option"]),
        (("lathe,fast", "washer,"), ["option"]),
        (("shaft,2,washer,,70,75", "shaft,1,lathe,fast,10,70"), ["extra", "missing"]),
    ],
)
def test_violations(table, changes, kinds):
    assert [each.kind for each in remanopt.check(SHOP, table(*changes)).violations] == kinds


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (("fast", ""), "cell E3.*several modes"),
        (("shaft,1", "shat,1"), "cell B3.*did you mean 'shaft'"),
        (("disassembly,1", ","), "several operations on washer"),
        (("10,70", "06:10,70"), "cell F3"),
    ],
)
def test_a_row_that_is_unclear(table, changes, message):
    with pytest.raises(remanopt.InputError, match=message):
        remanopt.check(SHOP, table(*changes))


def test_plain_rows_need_not_fit_the_shop(table):
    rows = schedule_rows(table("P1,shaft,2,washer,,70", "P9,gear,7,mill,dry,2027-01-04 08:00"), SHOP)
    assert [row[:6] for row in rows[1:]] == [
        ("P1", "shaft", 1, "lathe", "fast", 10),
        ("P9", "gear", 7, "mill", "dry", 120),
    ]


def test_plain_rows_follow_their_dates_when_the_shop_starts_later(table):
    dates = [
        f"{times},2027-01-04 {clock}"
        for times, clock in (("0,10", "06:00"), ("10,70", "06:10"), ("70,75", "09:00"))
    ]
    file = table("end", "end,starts_at", ",0,10", "," + dates[0], "10,70", dates[1], "70,75", dates[2])
    with pytest.warns(remanopt.RemanoptWarning, match="disagrees.*row 4"):
        rows = schedule_rows(file, replace(SHOP, start=datetime(2027, 1, 4, 5)))
    assert [row.start for row in rows] == [60, 70, 130]


def test_starts_and_options_from_python():
    point = {"start": [[0, 10, 70]], "option": [[0, 0, 0]]}
    assert remanopt.check(SHOP, point).tardiness == 5
    assert [each.kind for each in remanopt.check(SHOP, [point | {"tardiness": 0}]).violations] == [
        "tardiness"
    ]
    assert [each.kind for each in remanopt.check(SHOP, [[0, 10, 70]]).violations] == ["shape"]


def test_gaps_follow_the_objectives(table):
    assert remanopt.gap(table(), [(4, 140)], shop=SHOP, exact=True).makespan_gap == 0.25
    gaps = remanopt.gap(table(), [(60, 140)], shop=SHOP, exact=True, objectives="makespan,energy")
    assert (gaps.makespan_gap, gaps.objectives) == (0.25, ("makespan", "energy"))
    assert "less tardy than 5" in remanopt.gap([(3, 140)], table(), shop=SHOP, exact=True).likely_causes[0]


@pytest.mark.filterwarnings("error::remanopt.RemanoptWarning")
@pytest.mark.parametrize("seed", range(6))
def test_what_the_toolkit_writes_passes(seed, tmp_path):
    shop = replace(random_general_shop(seed), horizon=200)
    problem = Problem.of(shop, objectives=[None, "makespan,energy"][seed % 2], **random_rules(seed))
    schedule = problem.schedule_of(last_resort(problem, None))
    remanopt.write_schedule(schedule, file := tmp_path / f"plan.{['csv', 'csv', 'xlsx'][seed % 3]}")
    verdict = remanopt.check(shop, file)
    assert (verdict.violations, verdict.rules) == ((), problem.rules)
    assert verdict.objectives.tolist() == [pytest.approx(pair_of(schedule))]


LATER = Front(replace(point, proved=True) for point in EXACT.front[-1:])
NARROWED = replace(EXACT, front=LATER, bound=tuple(map(tuple, LATER.objectives)))
KEPT = Kept(0, (KeptOperation(int(np.argmin(LATER[0].start[0])), 0, 0, 0),))


@pytest.mark.parametrize("scope", [{"constrained": True}, {"kept": KEPT}])
def test_a_narrowed_result_is_checked_as_such_and_is_no_reference(scope):
    assert not remanopt.check(EXACT.shop, NARROWED)
    verdict = remanopt.check(EXACT.shop, replace(NARROWED, **scope))
    assert (verdict.violations, "hold only for that" in verdict.notes[0]) == ((), True)
    for exact in (False, True):
        with pytest.raises(remanopt.InputError, match="cannot be the shop's reference"):
            remanopt.gap(EXACT, replace(NARROWED, **scope), exact=exact)


def test_a_false_claim_that_there_is_no_schedule():
    verdict = remanopt.check(EXACT.shop, replace(EXACT, front=Front([]), bound=(), stopped="infeasible"))
    assert "said to have no schedule" in str(verdict.violations[0])
