from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, permutations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from remanopt.instances.shop import Machine
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.audit import Gap
from remanopt.validation.checker.line_shop import check_schedule
from support.shops import shop_of, small_shops

FREE = Rules("free")
NAN = float("nan")


def machine(name, *time, power=1, **energy):
    return Machine(name, time, (power,) * len(time), **energy)


PAPER = shop_of([machine(name, 2, 2) for name in ("bench", "lathe", "washer", "press")], [1, 1])
PAPER_STARTS = np.array([(2, 4, 4, 6), (4, 6, 6, 8)], dtype=float).T - 2


def moved(row, column, start):
    starts = PAPER_STARTS.copy()
    starts[row, column] = start
    return starts


def one_gap(length, rules=FREE, **energy):
    shop = shop_of([machine("bench", 1, 1, power=0, **energy), machine("press", 0, 0)], [])
    return check_schedule(shop, [[0, 1 + length], [None, None]], rules)


def test_the_papers_worked_example():
    audit = check_schedule(PAPER, PAPER_STARTS, Rules(), makespan=8, energy=16)
    assert audit.ok
    assert (audit.makespan, audit.energy, audit.notes) == (8, 16, ())


@pytest.mark.parametrize(
    ("starts", "kind", "product", "machine", "words"),
    [
        (moved(0, 1, 1), "overlap", "P2", "bench", "overlaps P1, which runs until 2"),
        (moved(0, 1, 1.999999), "overlap", "P2", "bench", "1.999999"),
        (moved(1, 0, 1), "precedence", "P1", "lathe", "bench ends at 2"),
        (moved(2, 1, 5), "precedence", "P2", "press", "washer ends at 7"),
        (moved(2, 1, NAN), "missing", "P2", "washer", "no start"),
        (moved(0, 0, -1), "start", "P1", "bench", "negative start, -1"),
        (moved(3, 1, np.inf), "start", "P2", "press", "out of range"),
        (moved(3, 1, 1e300), "start", "P2", "press", "out of range"),
        (moved(3, 0, 8), "order", "P2", "press", "P1 precedes P2 on bench, P2 precedes P1 on press"),
    ],
)
def test_a_violation_names_the_product_and_the_machine(starts, kind, product, machine, words):
    audit = check_schedule(PAPER, starts, Rules())
    (violation,) = audit.violations
    assert not audit
    assert (violation.kind, violation.product, violation.machine) == (kind, product, machine)
    assert all(part in str(violation) for part in (product, machine, words))


@pytest.mark.parametrize("starts", [[[0, 2]], [[0], [1, 2]], "soon", None, PAPER_STARTS.T])
def test_starts_of_another_shape(starts):
    assert [violation.kind for violation in check_schedule(PAPER, starts, Rules()).violations] == ["shape"]


def test_a_start_for_a_skipped_operation():
    shop = shop_of([machine("bench", 1, 0), machine("press", 1, 1)], [])
    assert [violation.kind for violation in check_schedule(shop, [[0, 0], [1, 2]], FREE).violations] == [
        "extra"
    ]


def test_a_long_operation_overlaps_all_that_it_covers():
    shop = shop_of([machine("bench", 10, 1, 1), machine("press", 0, 0, 0)], [])
    audit = check_schedule(shop, [[0, 2, 5], [NAN] * 3], FREE)
    assert [(v.product, "overlaps P1" in v.message) for v in audit.violations] == [("P2", True), ("P3", True)]


def test_machines_that_agree_pair_by_pair_can_still_form_a_cycle():
    times = zip((1, 0, 0, 1), (0, 1, 4, 1), (3, 3, 0, 0), strict=True)
    shop = shop_of([machine(f"M{number}", *time) for number, time in enumerate(times)], [2])
    starts = [[3, NAN, 0], [NAN, 0, 3], [NAN, 1, NAN], [4, 5, NAN]]
    assert check_schedule(shop, starts, FREE, makespan=6).ok
    (violation,) = check_schedule(shop, starts, Rules()).violations
    for link in ("P3 precedes P1 on M0", "P2 precedes P3 on M1", "P1 precedes P2 on M3"):
        assert link in violation.message


@pytest.mark.parametrize("claim", [{"makespan": 9}, {"energy": 15}, {"energy": 16.001}, {"energy": NAN}])
def test_a_false_claim(claim):
    assert [v.kind for v in check_schedule(PAPER, PAPER_STARTS, Rules(), **claim).violations] == list(claim)


def test_one_unit_is_noticed_in_a_huge_energy():
    shop = shop_of([machine("bench", 10**6, power=10**6), machine("press", 0)], [])
    assert check_schedule(shop, [[0], [NAN]], FREE, energy=10**12).ok
    assert not check_schedule(shop, [[0], [NAN]], FREE, energy=10**12 + 1).ok


@pytest.mark.parametrize(
    ("length", "rules", "gaps"),
    [
        (0, FREE, []),
        (4, FREE, [Gap(1, 5, False, 40)]),
        (5, FREE, [Gap(1, 6, True, 7)]),
        (5, Rules(switching=False), [Gap(1, 6, False, 50)]),
    ],
)
def test_a_longer_gap_can_cost_less(length, rules, gaps):
    audit = one_gap(length, rules, idle_power=10, on_time=3, on_power=1, off_time=2, off_power=2)
    assert audit.gaps(0) == gaps
    assert audit.energy == 7 + sum(gap.energy for gap in gaps)


def test_a_machine_idles_where_switching_saves_nothing():
    assert one_gap(3, idle_power=2, on_time=1, on_power=6).gaps(0) == [Gap(1, 4, False, 6)]
    assert one_gap(3, idle_power=0).gaps(0) == [Gap(1, 4, False, 0)]


def test_energy_by_machine_and_kind():
    energy = {"idle_power": 2, "on_time": 2, "on_power": 3}
    shop = shop_of([machine("bench", 1, 1, 1, power=5, **energy), machine("unused", 0, 0, 0, **energy)], [])
    audit = check_schedule(shop, [[0, 2, 10], [NAN] * 3], FREE)
    assert audit.machines == (("bench", 15, 2, 12, 29, 1, 6, 0, None), ("unused", 0, 0, 0, 0, 0, 0, 0, None))
    assert audit.energy_by_kind == {"working": 15, "idle": 2, "switching": 12}


def test_decimals_are_exact_and_float_noise_is_no_overlap():
    shop = shop_of(
        [machine("bench", 0.1, 0.2, 0.3, power=0.1, idle_power=0.7), machine("press", 0, 0, 0)], []
    )
    for third in (0.3, 0.1 + 0.2, 0.29999999999):
        audit = check_schedule(shop, [[0, 0.1, third], [NAN] * 3], FREE, energy=0.01 + 0.02 + 0.03)
        assert (audit.ok, audit.makespan, audit.energy, audit.notes) == (True, 0.6, 0.06, ())


@pytest.mark.parametrize("shift", [0.5, 1 / 3, 0.0000005, 1234.5678915])
def test_starts_off_the_grid_are_valid_and_noted(shift):
    audit = check_schedule(PAPER, PAPER_STARTS + shift, Rules(), makespan=8 + shift, energy=16)
    assert audit.ok
    assert audit.notes == ("starts off the grid of step 1: 8",)


def by_definition(shop, start, rules):
    """Validity, makespan and energy from the problem's statement, in fractions."""
    machines, products = shop.machines, range(len(shop.products))
    exact = lambda value: Fraction(str(value))  # noqa: E731
    spans = {
        (row, p): (exact(start[row][p]), exact(start[row][p]) + exact(m.time[p]))
        for (row, m), p in product(enumerate(machines), products)
        if m.time[p]
    }
    routes = [[0, *map(machines.index, line.stations), len(machines) - 1] for line in shop.lines]
    valid = all(
        spans[a, p][1] <= spans[b, p][0]
        for route, p in product([*routes, [0, len(machines) - 1]], products)
        for a, b in pairwise(row for row in route if (row, p) in spans)
    )
    energy, sequences = 0, []
    for row, m in enumerate(machines):
        own = sorted((*spans[row, p], p) for p in products if (row, p) in spans)
        sequences.append([p for *_, p in own])
        cycle = exact(m.on_time) * m.on_power + exact(m.off_time) * m.off_power
        energy += sum((end - begin) * m.power[p] for begin, end, p in own) + cycle * bool(own)
        for gap in (later[0] - earlier[1] for earlier, later in pairwise(own)):
            valid &= gap >= 0
            may_switch = rules.switching and gap > 0 and gap >= exact(m.on_time) + exact(m.off_time)
            energy += min(cycle, gap * m.idle_power) if may_switch else gap * m.idle_power
    if rules.sequencing == "permutation":
        valid &= any(
            all(s == sorted(s, key=order.index) for s in sequences) for order in permutations(products)
        )
    return valid, float(max((end for _, end in spans.values()), default=0)), float(energy)


@settings(max_examples=300)
@given(small_shops(), st.integers(0, 999), st.sampled_from(["permutation", "free"]), st.booleans())
def test_agrees_with_the_definition(shop, seed, sequencing, switching):
    rng, rules = np.random.default_rng(seed), Rules(sequencing, switching)
    tenths = [replace(m, time=tuple(t / 10 for t in m.time), on_time=m.on_time / 10) for m in shop.machines]
    start, now = np.full((len(tenths), len(shop.products)), NAN), 0
    for row, m in enumerate(shop.machines):
        for p in rng.permutation(len(m.time)) if rng.random() < 0.3 else range(len(m.time)):
            if m.time[p]:
                now = max(0, now + int(rng.choice([-4, 0, 2, 25], p=[0.05, 0.45, 0.3, 0.2])))
                start[row, p], now = now / 10, now + m.time[p]
    shop = shop_of(tenths, [len(line.stations) for line in shop.lines])
    valid, makespan, energy = by_definition(shop, start.tolist(), rules)
    audit = check_schedule(shop, start, rules)
    assert audit.ok == valid
    assert not valid or (audit.makespan, audit.energy) == (makespan, energy)
