"""`check` and `gap` under other energy conventions, and recognising them."""

import numpy as np
import pytest

import remanopt
from remanopt.schedules.rules import Rules, flags_of
from remanopt.schedules.search.earliest import earliest_plan
from remanopt.validation.conventions import conventions_near
from support.fronts import operations, write_csv

SHOP = remanopt.read("paper-6x3-1")
FRONT = remanopt.stored_front(SHOP).front
COMMON = Rules(switching=False, on_from="zero", on_until="makespan", first_cycle=False)
OTHERS = [*conventions_near(Rules())[1::2], Rules(on_from="zero", base_power=12)]
ORDERS = [np.random.default_rng(seed).permutation(6) for seed in range(8)]
EARLIEST = [earliest_plan(SHOP.grid, order, True).start for order in ORDERS]


def priced(starts, rules):
    return remanopt.check(SHOP, starts, **vars(rules)).objectives


def named(notes):
    """The flags of each convention that is named."""
    return [each for note in notes if "convention: " in note for each in note.split(": ")[1].split("; or ")]


def flags(rules):
    return " ".join(flags_of(rules))


def test_the_common_convention_is_idle_power_times_the_time_without_work():
    ((makespan, energy),) = priced(EARLIEST[0], COMMON)
    assert energy == sum(
        np.dot(m.time, m.power) + m.idle_power * (makespan - sum(m.time)) for m in SHOP.machines
    )


@pytest.mark.parametrize("rules", OTHERS, ids=flags)
def test_claims_name_their_convention(rules, tmp_path):
    points = priced(EARLIEST, rules)
    claims = [{"start": start, "energy": energy} for start, (_, energy) in zip(EARLIEST, points, strict=True)]
    assert remanopt.check(SHOP, claims, **vars(rules)).ok
    assert flags(rules) in named(remanopt.check(SHOP, claims).notes)
    rows = [[*point, " ".join(map(str, order))] for point, order in zip(points, ORDERS, strict=True)]
    file = write_csv(tmp_path / "front.csv", "makespan,energy,order", rows)
    assert flags(rules) in named(remanopt.gap(file, shop=SHOP).notes)


def test_a_plain_mistake_names_no_convention():
    verdict = remanopt.check(SHOP, {"start": FRONT[0].start, "energy": FRONT[0].energy + 77})
    assert (verdict.ok, verdict.notes) == (False, ())


def test_orders_timed_at_their_best_under_another_convention(tmp_path):
    best = remanopt.evaluate(SHOP, ORDERS[0], on_from="zero").front.objectives
    rows = [[*point, " ".join(map(str, ORDERS[0]))] for point in best]
    notes = remanopt.check(SHOP, write_csv(tmp_path / "front.csv", "makespan,energy,order", rows)).notes
    assert named(notes) == ["--on-from zero"]


@pytest.mark.parametrize(
    "rules", [COMMON, Rules(first_cycle=False), Rules(on_from="zero", on_until="makespan")]
)
def test_bare_points_name_the_rules_that_make_them_plausible(rules):
    points = (
        priced([point.start for point in FRONT[:20:4]], rules) + np.array([0, 1]) * np.arange(5)[:, None] ** 3
    )
    assert flags(rules) in named(remanopt.gap(points, shop=SHOP).notes)


def test_a_plain_heuristic_is_not_told_of_another_convention():
    gaps = remanopt.gap(priced(EARLIEST, Rules()), shop=SHOP)
    assert (gaps.avoidable_energy_gap > 1, named(gaps.notes)) == (True, [])


def test_a_table_brings_the_rules_that_it_states_and_takes_the_rest(tmp_path):
    rows = [[*row, "zero"] for row in operations(FRONT[0])]
    file = write_csv(tmp_path / "plan.csv", "product,machine,start,on_from", rows)
    assert remanopt.check(SHOP, file, base_power=2).rules == Rules(on_from="zero", base_power=2)
    with pytest.warns(remanopt.RemanoptWarning, match="own rules"):
        assert remanopt.check(SHOP, file, on_from="first").rules == Rules(on_from="zero")
