"""The page's words, and which results may share it. What it draws is tested in test_browser.py."""

import html
import re
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

import remanopt
from remanopt.reports.answer import Answer
from remanopt.reports.look import brief_names
from remanopt.reports.overlay import drawn_bound, labelled
from remanopt.reports.scale import Scale, share
from remanopt.schedules.kept import Kept, KeptOperation
from remanopt.schedules.result_file import write_result
from support.plans import night_result, night_shop, priced, result_with
from support.results import awkward_result, blended_result, crossed_result, result_of, small_result


@pytest.fixture
def words(tmp_path):
    def of(results, **options):
        remanopt.report(results, tmp_path / "report.html", **options)
        page = (tmp_path / "report.html").read_text("utf-8")
        body = page[page.index("<main>") : page.index("</main>")]
        return " ".join(html.unescape(re.sub("<[^>]*>", "", body)).split())

    return of


def test_the_page_opens_with_the_answer(words):
    # The baseline idles the press for 2 × 50 min at 3 kW: 300 kW min, or 5 kWh, over a floor of 10.5.
    text = words(small_result(), price=0.2, co2=0.5)
    assert "fastest schedule found takes 190 min. Allowing 20 min more saves 1.50 kWh: 12.5% of its" in text
    assert "Saves 3.50 kWh against the baseline: 22.6% of total and 70% of avoidable energy" in text
    assert "Saves 5.00 kWh against the baseline: 32.3% of total and 100% of avoidable energy" in text
    assert "That saves 1.00 in cost and 2.50 kg of CO2" in text
    assert (
        "Not proved. No schedule takes less than 171 min, so the fastest is at most 11.12% too long" in text
    )


@pytest.mark.parametrize(
    ("proofs", "complete", "claim"),
    [
        ([True, False, False], False, "1 of 3 points proved. No schedule is faster than the fastest."),
        ([True] * 3, False, "There may be more points than these."),
        ([True] * 3, True, "This is the complete exact front"),
    ],
)
def test_the_page_claims_only_what_is_proved(words, proofs, complete, claim):
    result = result_of(
        replace(p, proved=proof) for p, proof in zip(small_result().front, proofs, strict=True)
    )
    text = words(replace(result, bound=((190, 720), (191, 630)), complete=complete))
    assert claim in text
    assert ("complete exact front" in text) == complete


@pytest.mark.parametrize(
    ("point", "sentence"), [(0, "No slower schedule that saves energy is known"), (2, "would save no energy")]
)
def test_a_front_of_one_point(words, point, sentence):
    assert sentence in words(result_of([small_result().front[point]]))


def test_a_shop_without_energy_data_speaks_of_time_alone(words):
    text = words(blended_result(remanopt.read("ta001")))
    assert "no energy data" in text
    assert "Saves" not in text


def test_the_baseline_keeps_each_machines_own_order():
    assert Answer.of(crossed_result()).baseline.schedule.start.tolist() == [[0, 1], [5, 3]]


def test_names_add_no_markup(tmp_path):
    for name, result in {"plain": small_result(), "awkward": awkward_result()}.items():
        remanopt.report({name: result, "</script><script>": result}, tmp_path / f"{name}.html")
    plain, awkward = ((tmp_path / f"{name}.html").read_text("utf-8") for name in ("plain", "awkward"))
    assert plain.count("</script>") == awkward.count("</script>") == 3
    assert "<h1>&lt;script&gt;$x$</h1>" in awkward


def test_the_largest_published_size_stays_under_15_mb(tmp_path):
    result = blended_result(remanopt.generate(80, 9), points=300)
    remanopt.report(result, tmp_path / "report.html")
    assert len(result.front) == 300
    assert (tmp_path / "report.html").stat().st_size < 15e6


def test_labels_say_what_tells_results_apart(tmp_path):
    result = small_result()
    assert list(labelled([result, replace(result, seed=2)])) == ["seed 1", "seed 2"]
    assert list(labelled([result, replace(result, method="bnb")])) == ["imoabc", "bnb"]
    assert list(labelled([result, result])) == ["imoabc (1)", "imoabc (2)"]
    paths = [str(tmp_path / name) for name in ("a.json", "b.json")]
    for path in paths:
        write_result(result, path)
    assert list(labelled(paths)) == paths


def test_different_rules_or_shops_are_pointed_out(words):
    shop, other = remanopt.generate(3, 2, seed=1), remanopt.generate(3, 2, seed=2)
    others = {"rules": blended_result(shop, rules=remanopt.Rules("free")), "shops": blended_result(other)}
    for difference, result in others.items():
        with pytest.warns(remanopt.RemanoptWarning, match=f"different {difference}"):
            assert f"different {difference}" in words([blended_result(shop), result])


@pytest.mark.parametrize(
    ("results", "name", "options", "cause"),
    [
        ([small_result()], "report.docx", {}, "must end in .html"),
        ([], "report.html", {}, "no result"),
        ([small_result().pick()], "report.html", {}, "not a Schedule"),
        ([small_result(), awkward_result()], "report.html", {}, "different units"),
        ([awkward_result()], "report.html", {"price": 0.3}, "units of .* are not known"),
        ([small_result()], "report.html", {"co2": float("nan")}, "must be a finite number"),
    ],
)
def test_bad_usage_is_refused(tmp_path, results, name, options, cause):
    with pytest.raises(remanopt.InputError, match=cause):
        remanopt.report(results, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_a_thinned_bound_is_still_a_bound():
    bound = tuple((100 + step, 90_000 - step) for step in range(50_000))
    corners = drawn_bound(replace(small_result(), bound=bound))
    makespans, energies = np.array(bound).T
    drawn = corners[np.searchsorted(corners[:, 0], makespans, side="right") - 1, 1]
    assert len(corners) <= 3000
    assert ((energies - 20 < drawn) & (drawn <= energies)).all()


def test_a_share_is_not_rounded_to_all_or_nothing():
    shares = [share(part, 1e6) for part in (0, 1, 1234, 999_999, 1e6)]
    assert shares == ["0%", "under 0.01%", "0.12%", "over 99.9%", "100%"]


def test_long_times_are_also_given_in_hours():
    scale = Scale.of(small_result().front)
    assert [scale.clock(time) for time in (45, 190, 119.7)] == [None, "3 h 10 min", "about 2 h 0 min"]


def test_brief_names_stay_distinct():
    assert brief_names(["GB-110", "GB-140"]) == ["110", "140"]
    assert brief_names(["A1", "B1"]) == ["A1", "B1"]
    assert brief_names(["P1", "P"]) == ["P1", "P"]


def test_a_week_is_answered_in_money_and_late_orders(words):
    # The baseline pays 0.3 for 2190 kW min and 0.1 for 810, so 12.30. With B later it is 9.30.
    text = words(night_result())
    assert "The most punctual schedule has 1 of 2 orders late. It costs 3.00 (24.4%) less than the" in text
    assert "baseline, which has 1 of 2 orders late. Allowing 120 min more of tardiness, with 2 of 2" in text
    assert "Done Tue 2027-01-12 04:40" in text
    assert "Orders by due date, everything as early as possible" in text


def test_the_baseline_says_what_it_disregards(words):
    shop = night_shop()
    a, b = shop.products
    shop = replace(shop, products=[replace(a, release=300, due=420), replace(b, due=430)], horizon=420)
    point = priced(shop, [(300, 360), (20, 200)], [(0, 0), (0, 0)])
    text = words(replace(result_with([point]), constrained=True))
    assert "It ends after the horizon. It ignores the added constraints." in text
    assert "has no order late" in text
    assert "Proofs and bounds hold only under them" in text


def test_the_baseline_of_a_new_plan_keeps_what_had_started():
    result = replace(night_result(), kept=Kept(150, (KeptOperation(0, 0, 0, 30), KeptOperation(0, 1, 0, 90))))
    assert Answer.of(result).baseline.schedule.start.tolist() == [[30, 90], [200, 320]]


def test_the_page_names_the_convention_and_leaves_base_power_out_of_the_avoidable(words):
    rules = remanopt.Rules(base_power=1)
    points = [replace(p, rules=rules, energy=p.energy + p.makespan) for p in small_result().front]
    text = words(result_of(points))
    assert "base power 1" in text
    assert "saves 1.17 kWh: 7.7% of its total energy, and 100% of what is avoidable" in text


def test_results_with_other_objectives_or_own_prices_are_refused(words):
    with pytest.raises(remanopt.InputError, match="different objectives"):
        words([night_result(), night_result(objectives="makespan,energy")])
    with pytest.raises(remanopt.InputError, match="prices of its own"):
        words(night_result(), price=0.2)


def test_a_plan_beyond_the_calendar_is_still_saved(tmp_path):
    remanopt.save(night_result(datetime(9999, 12, 31, 20)), tmp_path)
    assert '"calendar":null' in (tmp_path / "report.html").read_text("utf-8")
