import json
import sys
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import pytest

import remanopt
from remanopt.schedules import summary
from remanopt.schedules.kept import Kept, KeptOperation
from remanopt.schedules.result_file import from_dict, write_result
from remanopt.validation.checker.any_shop import audit_of
from support.plans import SPRING, night_result, random_result
from support.results import small_result

FOLDER = Path(__file__).parents[1] / "data" / "formats"
LINE, GENERAL = (FOLDER / f"result-format-2-{kind}.json" for kind in ("line", "general"))  # never regenerate


@pytest.mark.parametrize("path", [LINE, GENERAL])
def test_a_stored_file_opens_passes_the_check_and_is_written_back_unchanged(tmp_path, path):
    result = remanopt.read_result(path)
    assert remanopt.check(result.shop, result).ok
    remanopt.save(result, tmp_path)
    assert json.loads((tmp_path / "result.json").read_bytes()) == json.loads(path.read_bytes())


def test_the_stored_files_mean_what_they_did():
    line, general = map(remanopt.read_result, (LINE, GENERAL))
    assert line.rules == remanopt.Rules(on_from="zero", on_until="makespan", first_cycle=False, base_power=2)
    assert (line.front[0].start[1].tolist(), line.front[0].energy) == ([110, 120, 180], 1100)
    assert (general.objectives, general.constrained) == (("tardiness", "cost"), True)
    assert general.kept == Kept(60, (KeptOperation(0, 0, 0, 30),))
    assert general.front[1].option.tolist() == [[0, 0], [1, 0]]
    assert general.front.objectives.ravel().tolist() == pytest.approx([20, 9.3, 140, 8])


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"constrained": True},
        {"kept": Kept(0, ())},
        {"front": remanopt.Front([])},
        {"rules": remanopt.Rules(on_from="zero")},
    ],
)
def test_format_2_is_written_only_where_format_1_would_not_do(tmp_path, change):
    write_result(replace(small_result(), **change), tmp_path / "result.json")
    assert json.loads((tmp_path / "result.json").read_bytes())["format"] == (2 if change else 1)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data["points"][0].pop("option"), r"points\[0\].option: this key is missing"),
        (lambda data: data["points"][1].pop("cost"), r"points\[1\].cost: this key is missing"),
        (lambda data: data["points"][0]["option"][1].append(0), r"option\[1\]: expected 2 options"),
        (lambda data: data["points"][0]["option"][1].insert(0, -1), r"option\[1\]\[0\]"),
        (lambda data: data.update(objectives=["cost", "energy"]), "objectives: "),
        (lambda data: data["rules"].update(base_power=-1), "rules: base_power"),
        (lambda data: data["kept"]["operations"][0].update(product=7), "no such operation"),
    ],
)
def test_damage_is_named(damage, message):
    data = json.loads(GENERAL.read_bytes())
    damage(data)
    with pytest.raises(remanopt.InputError, match=f"(?s)^file: .*{message}"):
        from_dict(data, "file")


def test_the_certified_hypervolume_is_the_fronts_over_the_bounds():
    # From the corner (212, 729): 15 × 9 + 5 × 24 + 2 × 99 = 453 for the front, and 41 × 99 for the bound.
    result = small_result()
    assert result.certified_hypervolume == pytest.approx(453 / (41 * 99), abs=1e-6)
    assert "Certified hypervolume: 11.16% of the bound's." in summary.guarantee(result)
    assert replace(result, bound=tuple(map(tuple, result.front.objectives))).certified_hypervolume == 1


def test_the_front_as_a_table_and_as_a_frame(tmp_path):
    result = night_result(SPRING)
    remanopt.save(result, tmp_path)
    header, _, last = (tmp_path / "front.csv").read_text().splitlines()
    assert header == "makespan,energy,avoidable_energy,proved,kwh,tardiness,cost,done"
    assert last == "460,2460,390,false,41,140,8,2027-03-28 06:40:00+02:00"
    frame = result.to_frame()
    assert (",".join(frame.columns), frame["done"][1].hour) == (header, 6)


@pytest.mark.parametrize("seed", range(15))
def test_a_schedules_frame_ends_where_the_checker_does(seed):
    schedule = random_result(seed).pick()
    done = schedule.to_frame().groupby("product")["end"].max()
    assert [done.get(p.name, 0) for p in schedule.shop.products] == list(audit_of(schedule).completions)


def test_a_line_shops_frame(monkeypatch):
    rows = small_result().front[0].to_frame().to_numpy().tolist()
    assert rows[:2] == [["P1", "disassembly", 1, "saw", 0, 60], ["P1", "assembly", 1, "press", 110, 120]]
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="needs pandas"):
        small_result().to_frame()


@pytest.mark.parametrize(
    ("deadline", "makespan"),
    [(datetime(2027, 3, 28, 6), 400), (date(2027, 3, 28), 460), ("2027-03-28 06:40", 460)],
)
def test_a_deadline_may_be_a_date(deadline, makespan):
    assert night_result(SPRING).pick(deadline=deadline).makespan == makespan


def test_a_constrained_result_says_how_far_it_looked():
    result = replace(small_result(), constrained=True, settings={"ends_by": 500})
    assert "only under them, and among schedules that end by 500 min." in summary.guarantee(result)[-1]
    empty = replace(result, front=remanopt.Front([]), stopped="infeasible")
    assert "no schedule obeys the added constraints and ends by 500 min." in summary.why_empty(empty)
