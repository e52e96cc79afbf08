import signal
import subprocess
import sys
from dataclasses import replace

import pytest

import remanopt
from remanopt.audit.reference_names import FolderNames
from remanopt.audit.reference_task import CHECKPOINTS
from remanopt.cli.main import run
from remanopt.schedules.problem import Problem
from remanopt.schedules.result_file import write_result
from support.cluster import cluster, python
from support.fronts import EXACT, NAME, SHOP, unproved
from support.general import random_general_shop
from support.shops import REFERENCE, reference_front
from support.tasks import wait_until

BATCH = ["n4m2s1", "n4m2s2", "n5m2s1", "skip-n4m2s1"]


def pairs(folder):
    return list(map(tuple, remanopt.read_result(folder).front.objectives.tolist()))


@pytest.fixture(params=["local", "dask"])
def place(request, tmp_path_factory):
    """The options that say where a batch runs, and the Dask workers if there are any."""
    if request.param == "local":
        yield ["--jobs", "1"], []
    else:
        with cluster(tmp_path_factory.mktemp("dask"), workers=2) as started:
            yield ["--cluster", started.address], started.workers


def test_a_batch_killed_halfway_ends_with_the_exact_fronts(tmp_path, place):
    options, workers = place
    command = [
        "reference",
        *(str(REFERENCE / f"{name}.json") for name in BATCH),
        "--out",
        str(tmp_path),
        *options,
    ]
    with python("-m", "remanopt", *command, stderr=subprocess.DEVNULL):
        wait_until(lambda: list(tmp_path.glob("*/result.json")), seconds=300)
    finished = {path: path.stat().st_mtime_ns for path in tmp_path.glob("*/result.json")}
    assert len(finished) < len(BATCH)
    for worker in workers[:1]:
        worker.kill()
    assert run(command) == 0
    for name in BATCH:
        assert pairs(tmp_path / name) == reference_front(f"{name}.exact")
        assert remanopt.read_result(tmp_path / name).complete
        assert (tmp_path / name / "front.csv").exists()
    assert finished == {path: path.stat().st_mtime_ns for path in finished}


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_keeps_the_front_of_a_running_instance(tmp_path):
    folder = tmp_path / "paper-20x3-1"
    command = ["reference", folder.name, "--out", tmp_path, "--method", "imoabc", "--points", 20, "--jobs", 1]
    with python("-m", "remanopt", *command, stderr=subprocess.PIPE) as process:
        wait_until((folder / CHECKPOINTS / "result.json").exists, seconds=300)
        process.send_signal(signal.SIGTERM)
        assert process.wait(30) == 130
        assert b"resumes" in process.stderr.read()
    assert sorted(path.name for path in folder.iterdir()) == ["front.csv", "result.json"]
    assert remanopt.check(remanopt.read(folder.name), folder).ok


def test_a_rerun_only_improves_and_a_failure_stops_nothing(tmp_path):
    write_result(unproved(EXACT.front[::2], bound=EXACT.bound), tmp_path / NAME / "result.json")
    instances = [tmp_path / "absent.json", "paper-80x9-1", NAME]
    standings = remanopt.reference(instances, tmp_path, method="milp", points=2, jobs=1)
    assert [standing.status for standing in standings[:2]] == ["unreadable", "failed"]
    assert "no such file" in standings[0].error
    assert "milp" in standings[1].error
    assert set(pairs(tmp_path / NAME)) >= {*EXACT.bound[::2], EXACT.bound[-1]}
    assert remanopt.read_result(tmp_path / NAME).bound == EXACT.bound


def test_a_checkpoint_of_a_killed_run_is_merged(tmp_path):
    write_result(unproved(EXACT.front[::2], bound=EXACT.bound), tmp_path / NAME / "result.json")
    write_result(unproved(EXACT.front[1::2]), tmp_path / NAME / CHECKPOINTS / "result.json")
    (standing,) = remanopt.reference(NAME, tmp_path)
    assert (standing.status, standing.complete, standing.points) == ("improved", True, len(EXACT.front))


def test_shops_of_one_name_get_their_own_folders(tmp_path):
    shops = [replace(shop, name="../a b") for shop in (SHOP, remanopt.read("paper-4x2-2"), SHOP)]
    first, second = remanopt.reference(shops, tmp_path, from_library=True)
    assert first.folder.parent == second.folder.parent == tmp_path
    assert pairs(first.folder) == list(EXACT.bound) != pairs(second.folder)
    again = remanopt.reference(shops[1::-1], tmp_path)
    assert [(one.folder, one.status) for one in again] == [
        (second.folder, "unchanged"),
        (first.folder, "unchanged"),
    ]


def test_a_damaged_stored_front_is_reported_and_left_alone(tmp_path, capsys):
    write_result(replace(EXACT, front=EXACT.front[1:-1]), file := tmp_path / NAME / "result.json")
    before = file.read_bytes()
    assert run(["reference", NAME, "paper-4x2-2", "--from-library", "--out", str(tmp_path)]) == 2
    assert "does not pass the check" in capsys.readouterr().err
    assert file.read_bytes() == before
    assert remanopt.read_result(tmp_path / "paper-4x2-2").complete


@pytest.mark.parametrize(
    "option", [["--method", "magic"], ["--time-limit", "0"], ["--points", "1"], ["--base-power", "-1"]]
)
def test_a_bad_option_is_refused_before_any_work(tmp_path, option):
    assert run(["reference", NAME, "--out", str(tmp_path / "out"), *option]) == 2
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("name", "folder"),
    [("con", "con_"), ("NUL.txt", "NUL_.txt"), ("com1", "com1_"), ("Lpt².", "Lpt²_"), ("console", "console")],
)
def test_no_folder_is_named_like_a_device_of_windows(tmp_path, name, folder):
    assert FolderNames(tmp_path).take(Problem.of(SHOP), name) == tmp_path / folder


def test_each_choice_of_rules_and_objectives_has_its_own_folder(tmp_path):
    shop, names = random_general_shop(1, products=4), FolderNames(tmp_path)
    choices = [{}, {"sequencing": "permutation"}, {"switching": False}, {"on_from": "zero"}]
    choices += [{"on_until": "makespan"}, {"first_cycle": False}, {"base_power": 1}, {"base_power": 1.5}]
    choices += [{"objectives": pair} for pair in ("makespan,energy", "makespan,cost", "tardiness,energy")]
    folders = [names.take(Problem.of(shop, **choice), "shop") for choice in choices]
    assert len(set(folders) - {None}) == len(choices)
    assert (folders[0].name, folders[-1].name) == ("shop", "shop.tardiness-energy")
