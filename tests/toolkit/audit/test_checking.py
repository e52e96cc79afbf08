import json
import subprocess
import sys
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

import remanopt
from remanopt.cli.main import run
from remanopt.schedules.result_file import write_result
from remanopt.schedules.schedule import Front
from remanopt.validation.gaps import Figures
from support.fronts import EXACT, NAME, SHOP, operations, unproved, write_csv
from support.shops import REFERENCE, reference_front, shop_of

FRONT, FLOOR = EXACT.front.objectives, EXACT.energy_floor
PERFECT = Figures(1, 0, 0, 1, 0, 0, 0)


def figures(gaps):
    return Figures(*(getattr(gaps, name) for name in Figures.__annotations__))


def changed(result, index, **changes):
    points = list(result.front)
    points[index] = replace(points[index], **changes)
    return replace(result, front=Front(points))


@pytest.fixture
def gap_json(capsys):
    def gap_json(*arguments, status=0):
        assert run(["gap", *map(str, arguments), "--json"]) == status
        return json.loads(capsys.readouterr().out)

    return gap_json


def test_check_takes_a_schedule_its_starts_or_a_result():
    point = EXACT.front[3]
    for source in (point, point.start, point.start.tolist()):
        verdict = remanopt.check(SHOP, source)
        assert (verdict.ok, verdict.makespan, verdict.energy) == (True, point.makespan, point.energy)
    verdict = remanopt.check(SHOP, EXACT)
    assert (verdict.ok, verdict.notes, verdict.objectives.tolist()) == (True, (), FRONT.tolist())


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (changed(EXACT, 2, energy=FRONT[2, 1] - 1), "point 3: the energy is misreported"),
        (changed(EXACT, 0, proved=False), "not every point is marked proved"),
        (replace(EXACT, front=EXACT.front[1:], bound=EXACT.bound[1:]), "marked complete, but it lacks"),
        (replace(EXACT, bound=EXACT.bound[:1]), "the bound is false"),
        (replace(EXACT, bound=((1, FLOOR),)), "its bound is not the front"),
        (replace(EXACT, front=Front([*EXACT.front, EXACT.front[0]])), "duplicate"),
        (
            changed(
                unproved(EXACT.front[:1]),
                0,
                start=EXACT.front[0].start + 1,
                makespan=FRONT[0, 0] + 1,
                proved=True,
            ),
            "is marked proved, but",
        ),
    ],
)
def test_a_false_claim_in_a_result(result, words, tmp_path, capsys):
    write_result(result, tmp_path / "result.json")
    assert run(["check", NAME, str(tmp_path)]) == 1
    assert words in capsys.readouterr().out


def test_a_proof_that_the_bound_does_not_show_is_noted():
    verdict = remanopt.check(SHOP, changed(unproved(EXACT.front[:2]), 0, proved=True))
    assert verdict.ok
    assert "does not bear out: 1" in verdict.notes[0]


def test_a_result_brings_its_own_rules():
    with pytest.warns(remanopt.RemanoptWarning, match="own rules"):
        assert remanopt.check(SHOP, EXACT, switching=False).rules == EXACT.rules


def test_a_result_for_another_instance(tmp_path, capsys):
    write_result(EXACT, file := tmp_path / "result.json")
    for command in ("check", "gap"):
        assert run([command, "paper-4x2-2", str(file)]) == 2
        assert "another instance" in capsys.readouterr().err


def test_check_a_table(tmp_path, capsys):
    point, file = EXACT.front[0], tmp_path / "theirs.csv"
    rows = [[*row, point.energy] for row in operations(point)]
    assert run(["check", NAME, write_csv(file, "product,machine,start,energy", rows)]) == 0
    assert f"energy {point.energy:.0f}" in capsys.readouterr().out
    assert run(["check", NAME, write_csv(file, "product,machine,start,energy", rows[1:])]) == 1
    assert f"{rows[0][0]} on {rows[0][1]} is missing" in capsys.readouterr().out
    assert run(["check", NAME, write_csv(file, "product,machine,start", [])]) == 1
    assert run(["check", NAME, write_csv(file, "", [])]) == 2


def test_the_rules_options_apply_to_a_table(tmp_path):
    starts = np.arange(len(SHOP.machines) * 4).reshape(-1, 4) * 1000.0
    starts[-1] = starts[-1, ::-1]
    free = remanopt.check(SHOP, starts, sequencing="free")
    rows = [[*row, free.energy] for row in operations(replace(EXACT.front[0], start=starts))]
    check = ["check", NAME, write_csv(tmp_path / "theirs.csv", "product,machine,start,energy", rows)]
    assert run(check) == 1
    assert run([*check, "--sequencing", "free"]) == 0
    assert run([*check, "--sequencing", "free", "--no-switching"]) == 1


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_picked_schedule_passes(tmp_path, suffix):
    remanopt.write_schedule(EXACT.pick(), tmp_path / f"plan.{suffix}")
    assert remanopt.check(SHOP, tmp_path / f"plan.{suffix}").energy == EXACT.pick().energy


def test_check_holds_bare_points_against_the_bound_and_their_orders(tmp_path):
    assert remanopt.check(SHOP, FRONT).ok
    assert "impossible points: 1" in str(remanopt.check(SHOP, [FRONT[0] - 1]).violations[0])
    order = [SHOP.products[product] for product in np.argsort(EXACT.front[0].start[0])]
    rows = [[*FRONT[0], " ".join(names)] for names in (order, order[::-1])]
    (violation,) = remanopt.check(
        SHOP, write_csv(tmp_path / "f.csv", "makespan,energy,order", rows)
    ).violations
    assert str(violation).startswith("point 2")


def test_energies_raised_by_a_hundredth_of_the_floor(tmp_path, gap_json):
    file = write_csv(tmp_path / "raised.csv", "makespan,energy", FRONT + np.array([0, FLOOR / 100]))
    (gaps,) = gap_json(NAME, file)
    assert gaps["energy_gap"] == pytest.approx(0.01)
    assert gaps["avoidable_energy_gap"] == pytest.approx(FLOOR / 100 / (FRONT[0, 1] - FLOOR))
    assert (gaps["makespan_gap"], gaps["impossible_points"], gaps["coverage"]) == (0, 0, 0)
    assert (gaps["file"], gaps["reference_is_exact"], gaps["against_bound"]) == (file, True, None)
    assert 0 < gaps["hypervolume_ratio"] < 1
    assert gaps["igd_plus"] > 0


def test_a_lowered_point_is_impossible(tmp_path, gap_json, capsys):
    lowered = FRONT.copy()
    lowered[5, 1] -= 1
    file = write_csv(tmp_path / "lowered.csv", "", lowered)
    assert gap_json(NAME, file, status=1)[0]["impossible_points"] == 1
    assert run(["gap", NAME, file]) == 1
    assert "--sequencing free" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        (FRONT[:, ::-1], "swapped"),
        (FRONT / np.array([1, 1000]), "separate thousands"),
        (FRONT - np.array([0, FLOOR]), "avoidable energy alone"),
        (FRONT - np.array([0, 500]), "switched on and off once"),
        (FRONT - np.array([1, 0]), "no schedule is faster than"),
    ],
)
def test_likely_causes(points, cause):
    gaps = remanopt.gap(points, reference=EXACT)
    assert not gaps.ok
    assert cause in " ".join(gaps.likely_causes)


def test_makespans_are_rounded_up_before_they_face_the_bound():
    assert remanopt.gap(FRONT - np.array([0.999, 0]), reference=EXACT).impossible_points == 0


def test_float_noise_in_a_decimal_shop_is_no_gap():
    tenths = [replace(m, time=tuple(t / 10 for t in m.time)) for m in SHOP.machines]
    shop = shop_of(tenths, [len(line.stations) for line in SHOP.lines])
    exact = np.array([(500.1, 200000.3), (500.2, 190000.7)])
    for noise in (1 - 1e-13, 1 + 1e-13):
        gaps = remanopt.gap(exact * noise, exact, shop=shop, exact=True)
        assert (figures(gaps), gaps.impossible_points) == (PERFECT, 0)
    assert (
        remanopt.gap([(500.11, 190000.7), (500.1, 190000.7)], exact, shop=shop, exact=True).impossible_points
        == 1
    )


def test_untidy_single_and_empty_fronts(tmp_path, gap_json):
    contents = {"untidy": [*FRONT[::-1], *FRONT, FRONT[0] + 1], "single": FRONT[-1:], "empty": []}
    untidy, single, empty = gap_json(
        NAME, *(write_csv(tmp_path / n, "", rows) for n, rows in contents.items())
    )
    assert (untidy["hypervolume_ratio"], untidy["ns"], untidy["energy_gap"]) == (1, len(FRONT), 0)
    assert (single["ns"], single["sp"], single["energy_gap"]) == (1, 0, 0)
    assert single["makespan_gap"] == pytest.approx(FRONT[-1, 0] / FRONT[0, 0] - 1)
    assert (empty["hypervolume_ratio"], empty["igd_plus"], empty["makespan_gap"]) == (0, None, None)


def test_gaps_without_a_denominator_are_null():
    gaps = remanopt.gap([(1300, 0)], [(1278, 0)], shop=remanopt.read("ta001"), exact=True)
    assert (gaps.energy_gap, gaps.avoidable_energy_gap) == (None, None)
    assert gaps.makespan_gap == pytest.approx(22 / 1278)


def test_a_reference_that_is_not_exact_gives_each_gap_twice():
    gaps = remanopt.gap(
        FRONT[:1], reference=unproved(EXACT.front[1:], bound=((400, FLOOR + 10), (500, FLOOR)))
    )
    assert (gaps.reference_is_exact, gaps.ok, gaps.energy_gap) == (False, True, None)
    assert gaps.makespan_gap < 0
    assert gaps.against_bound.makespan_gap == pytest.approx(FRONT[0, 0] / 400 - 1)
    assert gaps.against_bound.avoidable_energy_gap == pytest.approx((FRONT[0, 1] - FLOOR - 10) / 10)
    assert "improve on the reference: 1" in gaps.notes[0]


def test_a_table_is_an_exact_reference_only_if_vouched_for(gap_json):
    instance, front = REFERENCE / "n4m2s1.json", REFERENCE / "n4m2s1.exact.csv"
    (gaps,) = gap_json(instance, front, "--reference", front)
    assert (gaps["reference_is_exact"], gaps["hypervolume_ratio"]) == (False, 1)
    assert 0 <= gaps["against_bound"]["hypervolume_ratio"] < 1
    assert gap_json(instance, front, "--reference", front, "--exact")[0]["reference_is_exact"]
    assert run(["gap", str(instance), str(front), "--exact"]) == 2


@pytest.mark.parametrize(
    ("reference", "options", "message"),
    [
        ([], {"shop": SHOP}, "at least one point"),
        (FRONT, {}, "shop is not known"),
        (changed(EXACT, 0, energy=1), {}, "does not pass the check"),
        (EXACT, {"sequencing": "free"}, "the reference is under permutation"),
    ],
)
def test_a_reference_that_cannot_be_used(reference, options, message):
    with pytest.raises(remanopt.InputError, match=message):
        remanopt.gap(FRONT, reference, **options)


@pytest.mark.parametrize(
    "source", [7, [(1, np.nan)], [(-1e299, -1e299)], [(1, 2, 3)], [[0, 1, 2, 2]], [(1, 2), (3,)], [None]]
)
def test_input_that_is_no_front(source):
    with pytest.raises(remanopt.InputError):
        remanopt.gap(source, EXACT)


def test_schedules_are_audited_and_recomputed():
    late = changed(unproved(EXACT.front[:2]), 1, start=EXACT.front[1].start - 1)
    gaps = remanopt.gap(changed(late, 0, energy=FRONT[0, 1] + 100))
    assert (gaps.ok, gaps.points, gaps.energy_gap) == (False, 1, 0)
    assert all(words in " ".join(gaps.violations) for words in ("misreported", "negative start"))


def test_all_orders_together_are_the_exact_front():
    assert figures(remanopt.gap(permutations(SHOP.products), shop=SHOP)) == PERFECT


def test_a_reference_is_computed_where_none_is_stored():
    gaps = remanopt.gap(reference_front("n4m2s2.exact"), shop=remanopt.read(REFERENCE / "n4m2s2.json"))
    assert (figures(gaps), gaps.reference_is_exact, "computed" in gaps.reference) == (PERFECT, True, True)


def test_a_stored_front_needs_no_solver(tmp_path):
    code = "import sys; from remanopt.cli.main import run; print(run(sys.argv[1:]), *sys.modules)"
    file = write_csv(tmp_path / "front.csv", "makespan,energy", FRONT)
    output = subprocess.check_output([sys.executable, "-c", code, "gap", NAME, file], text=True)
    status, *modules = output.splitlines()[-1].split()
    assert status == "0"
    assert not {"numba", "scipy", "pyomo", "ortools"} & set(modules)


def test_runs_of_two_algorithms(tmp_path, capsys):
    files = [
        write_csv(tmp_path / f"{name}-{seed}.csv", "", FRONT + np.array([0, extra + seed]))
        for name, extra in (("good", 0), ("poor", 100))
        for seed in range(5)
    ]
    assert run(["gap", NAME, *files, "--out", str(tmp_path / "tables")]) == 0
    assert "p_holm" in capsys.readouterr().out
    assert len(list((tmp_path / "tables").iterdir())) == 4 * 3
    assert f"energy_gap,good,poor,0,{2 / 252:.6f}"[:-1] in (tmp_path / "tables" / "tests.csv").read_text()
    tables = remanopt.compare({"good": files[:5], "poor": files[5:]}, shop=SHOP).tables
    (spread,) = (row[2:] for row in tables["summary"].rows if row[:2] == ["energy_gap", "poor"])
    assert spread == pytest.approx([5, *np.array([102, 101, 103, 100, 104, 102, 2.5**0.5]) / FLOOR])
    median = [row[2:] for row in tables["attainment"].rows if row[:2] == ["good", "median"]]
    assert median == (FRONT + np.array([0, 2])).tolist()
