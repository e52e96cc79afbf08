import runpy
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import remanopt
from remanopt.schedules.rules import Rules
from remanopt.schedules.schedule import Schedule
from remanopt.validation import library
from remanopt.validation.checker.line_shop import check_schedule
from support.fronts import EXACT, NAME, SHOP, unproved
from support.shops import shop_of, small_shops

ENTRIES = library.stored_fronts()
SCRIPT = Path(__file__).parents[2] / "benchmarks" / "build_library.py"
PAPER_SIZES = ["20x3", "20x5", "40x3", "40x5", "60x7", "60x9", "80x7", "80x9"]
COMMON = Rules(switching=False, on_from="zero", on_until="makespan", first_cycle=False)


def test_what_the_library_holds():
    assert sum(entry.complete for entry in ENTRIES) >= 60
    five_each = {f"paper-{size}-{seed}" for size in PAPER_SIZES for seed in range(1, 6)}
    assert five_each <= {entry.name for entry in ENTRIES if entry.rules == Rules()}
    assert sum(path.stat().st_size for path in library.FOLDER.iterdir()) < 5e6


def test_the_common_convention_leaves_one_point_at_the_least_makespan():
    fronts = {(entry.name, entry.rules): np.load(entry.file)["front"] for entry in ENTRIES}
    for name in {entry.name for entry in ENTRIES}:
        shop = remanopt.read(name)
        if len(shop.products) <= 20 and len(shop.lines) <= 3:
            makespan = fronts[name, Rules()][0, 0]
            energy = sum(
                np.dot(m.time, m.power) + m.idle_power * (makespan - sum(m.time)) for m in shop.machines
            )
            assert fronts[name, COMMON].tolist() == [[makespan, pytest.approx(energy)]]


def test_every_entry_belongs_to_the_shop_of_its_name():
    for entry in ENTRIES:
        stored = library.find(remanopt.read(entry.name), entry.rules)
        assert (len(stored.front), stored.is_exact) == (entry.points, entry.complete)
        assert np.array_equal(stored.front, stored.bound) == entry.complete
        assert not stored.scales.beat(stored.bound, stored.front).any()


@pytest.mark.parametrize("entry", [*ENTRIES[::25], ENTRIES[-1]], ids=lambda entry: entry.file.stem)
def test_every_point_comes_back_as_a_valid_schedule(entry):
    shop = remanopt.read(entry.name)
    result = remanopt.stored_front(shop, **vars(entry.rules))
    verdict = remanopt.check(shop, result)
    assert verdict.ok
    assert np.array_equal(verdict.objectives, library.find(shop, entry.rules).front)


def test_a_front_is_matched_by_content_and_rules():
    backwards = [replace(m, name=f"{m.name}!", time=m.time[::-1], power=m.power[::-1]) for m in SHOP.machines]
    twin = shop_of(backwards, [len(line.stations) for line in SHOP.lines])
    assert library.find(twin, Rules()).front.tolist() == EXACT.front.objectives.tolist()
    assert library.find(SHOP, Rules("free")) is None
    other = replace(SHOP, assembly=replace(SHOP.assembly, idle_power=SHOP.assembly.idle_power + 1))
    assert library.find(other, Rules()) is None
    with pytest.raises(remanopt.InputError, match="no front"):
        remanopt.stored_front(other)


@given(small_shops(products=5), st.integers(0, 999), st.booleans())
def test_a_rebuilt_schedule_is_valid_and_no_worse(shop, seed, switching):
    rng, rules = np.random.default_rng(seed), Rules(switching=switching)
    order = rng.permutation(len(shop.products))
    time = np.array([machine.time for machine in shop.machines])[:, order]
    start = np.empty(time.shape)
    start[:, order] = np.cumsum(time + rng.choice([0, 1, 9], time.shape)).reshape(time.shape) - time
    start[:, order] = np.where(time > 0, start[:, order], np.nan)
    audit = check_schedule(shop, start, rules)
    rebuilt = library.rebuilt(Schedule(shop, rules, start, audit.makespan, audit.energy), order)
    assert remanopt.check(shop, rebuilt).ok
    assert rebuilt.makespan <= audit.makespan
    assert rebuilt.energy <= audit.energy
    assert np.array_equal(library.rebuilt(rebuilt, order).start, rebuilt.start, equal_nan=True)


def test_the_script_improves_an_entry_to_the_one_that_is_shipped(tmp_path, monkeypatch):
    script = runpy.run_path(str(SCRIPT))
    script["store"](unproved(EXACT.front[5:9]), tmp_path / "library")
    monkeypatch.setattr(library, "FOLDER", tmp_path / "library")
    assert [(entry.points, entry.complete) for entry in library.stored_fronts()] == [(4, False)]
    monkeypatch.setattr(sys, "argv", ["", NAME, "--work", str(tmp_path / "work"), "--jobs", "1"])
    with pytest.raises(SystemExit) as end:
        script["main"]()
    assert not end.value.code
    stored = library.find(SHOP, Rules())
    assert (stored.is_exact, stored.front.tolist()) == (True, EXACT.front.objectives.tolist())
