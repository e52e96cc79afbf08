"""`reference` on general shops, under conventions and objectives, and what may never become a reference."""

from dataclasses import replace

import pytest

import remanopt
from remanopt.audit.reference_folder import ReferenceFolder
from remanopt.audit.reference_task import CHECKPOINTS, Harvest
from remanopt.cli.main import run
from remanopt.common.errors import InputError
from remanopt.schedules.kept import Kept
from remanopt.schedules.problem import Problem
from remanopt.schedules.result_file import write_result
from remanopt.schedules.schedule import Front
from remanopt.validation.merging import merge
from support.fronts import EXACT, NAME, SHOP, unproved
from support.shops import REFERENCE

GENERAL = REFERENCE / "general"
NO_REFERENCES = {"constraints": {"constrained": True}, "planned again": {"kept": Kept(0, ())}}


@pytest.mark.usefixtures("in_this_process")
def test_general_shops_under_a_convention_and_chosen_objectives(tmp_path, capsys):
    files = [GENERAL / f"{name}.json" for name in ("dates-n4m2s9", "parallel-n3m1s20")]
    options = ["--method", "cpsat", "--jobs", "1", "--on-from", "zero", "--objectives", "makespan,energy"]
    assert run(["reference", *map(str, files), "--out", str(tmp_path), *options]) == 3
    assert "parallel-n3m1s20.on-from-zero: no schedule ends by the horizon" in capsys.readouterr().err
    stored = remanopt.read_result(tmp_path / "dates-n4m2s9.on-from-zero.makespan-energy")
    solved = remanopt.solve(stored.shop, "cpsat", jobs=1, on_from="zero", objectives="makespan,energy")
    assert stored.complete
    assert (stored.bound, stored.rules, stored.objectives) == (solved.bound, solved.rules, solved.objectives)
    again = remanopt.reference(files, tmp_path, on_from="zero", objectives="makespan,energy")
    assert [(each.status, each.complete) for each in again] == [("unchanged", True)] * 2


def test_runs_on_a_general_shop_add_up_even_if_one_finds_nothing(tmp_path):
    shop = remanopt.read(GENERAL / "dates-parallel-n3m2s10.json")
    exact = remanopt.solve(shop, "cpsat", jobs=1, base_power=1)
    points, weak = [replace(point, proved=False) for point in exact.front], ((0, 0),)
    runs = [([], weak), ([], weak), (points[:1], exact.bound), ([], weak), (points[1:], weak)]
    seen = []
    for front, bound in runs:
        result = replace(exact, front=Front(front), bound=bound, complete=False, stopped="time limit")
        folder = ReferenceFolder(Problem.of(shop, base_power=1), tmp_path, from_library=False)
        standing = folder.finish(Harvest(result, None), None)
        seen.append((standing.status, standing.points, standing.complete))
    assert seen == [
        ("new", 0, False),
        ("unchanged", 0, False),
        ("improved", 1, False),
        ("unchanged", 1, False),
        ("improved", 3, True),
    ]
    assert remanopt.check(shop, tmp_path).ok


@pytest.mark.parametrize("place", ["", CHECKPOINTS])
@pytest.mark.parametrize("cause", NO_REFERENCES)
def test_a_constrained_or_replanned_result_is_no_reference(tmp_path, cause, place):
    write_result(replace(EXACT, **NO_REFERENCES[cause]), file := tmp_path / NAME / place / "result.json")
    before = file.read_bytes()
    (standing,) = remanopt.reference(NAME, tmp_path)
    assert (standing.status, standing.complete) == ("unreadable", False)
    assert cause in standing.error
    assert [path.read_bytes() for path in tmp_path.rglob("result.json")] == [before]


@pytest.mark.parametrize("change", [*NO_REFERENCES.values(), {"rules": remanopt.Rules(on_from="zero")}])
def test_results_of_different_problems_are_not_merged(change):
    plain, other = unproved(EXACT.front[:1]), replace(EXACT, **change)
    for pair in [(plain, other), (other, plain)]:
        with pytest.raises(InputError, match="merged"):
            merge(*pair)


def test_the_library_is_no_start_under_another_convention(tmp_path):
    assert ReferenceFolder(Problem.of(SHOP, on_from="zero"), tmp_path, from_library=True).best is None


@pytest.mark.usefixtures("in_this_process")
def test_a_table_is_read_with_its_flags_and_each_reading_has_its_own_front(tmp_path):
    operations, orders = tmp_path / "week.csv", tmp_path / "orders.csv"
    operations.write_text("product,machine,time,power\nA,saw,3,2\nB,saw,2,1\n")
    command = ["reference", str(operations), "--products", str(orders), "--method", "cpsat", "--jobs", "1"]
    for due in (3, 1):
        orders.write_text(f"product,due\nA,{due}\nB,4\n")
        assert run([*command, "--out", str(tmp_path / "out")]) == 0
    fronts = [remanopt.read_result(folder).bound for folder in sorted((tmp_path / "out").iterdir())]
    assert fronts == [((1, 8),), ((3, 8),)]
