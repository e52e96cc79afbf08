"""Fronts, orders and schedules in files as other programs write them."""

import json
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import remanopt
from remanopt.cli.main import run
from remanopt.common.tables.table import write_table
from remanopt.validation.submissions.reading import submit_runs

FAULTS = Path(__file__).parents[2] / "data" / "faults"
SHOP = remanopt.read("paper-6x3-1")
A, B, C = [605, 263682], [625, 261481], [606, 263598]
ORDER = [4, 3, 1, 0, 5, 2]

pytestmark = pytest.mark.filterwarnings("ignore::remanopt.RemanoptWarning")


@pytest.fixture
def file(tmp_path):
    def file(text):
        (tmp_path / "theirs.csv").write_text(text)
        return tmp_path / "theirs.csv"

    return file


def read(source):
    """Each run's points, and all the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        runs = [each.points.tolist() for each in submit_runs(source, SHOP)]
    return runs, " ".join(str(each.message) for each in caught)


@pytest.mark.parametrize(
    ("name", "ratios", "note"),
    [
        ("runs.dat", [0.23117, 0.40546, 0.42384], ""),
        ("runs.csv", [0.23117, 0.40546, 0.42384], ""),
        ("pandas.csv", [0.26906], ""),
        ("pandas-index.csv", [0.26906], ""),
        ("total-energy.csv", [0.26906], ""),
        ("VAR.0", [0.61996], ""),
        ("numpy-order.csv", [0.61996], ""),
        ("five-digits.csv", [0.26906], "rounding"),
        ("idle-from-zero.txt", [0], "--no-switching --on-from zero --on-until makespan --no-first-cycle"),
    ],
)
def test_ordinary_files(name, ratios, note, capsys):
    assert run(["gap", SHOP.name, str(FAULTS / "fronts" / name), "--json"]) == 0
    objects = json.loads(capsys.readouterr().out)
    assert [each["hypervolume_ratio"] for each in objects] == pytest.approx(ratios, abs=1e-5)
    assert [note in each for each in objects[0]["notes"]] == [True] * bool(note)


@pytest.mark.parametrize(
    ("text", "runs", "warning"),
    [
        ("# run 1\n605 263682\n625 261481\n# run 2\n606 263598\n", [[A, B], [C]], "2 runs"),
        ("makespan,energy\n605,263682\n625,261481\nmakespan,energy\n606,263598\n", [[A, B], [C]], "2 runs"),
        ("makespan,energy\n605,263682\n606,263598\n\n625,261481\n", [[A, C, B]], "one front"),
        ("605 263682\n\n625 261481\n\n606 263598\n", [[A, B, C]], ""),
        ("605 263682 1\n625 261481 1\n606 263598 2\n", [[A, B], [C]], "column 3 is read as"),
        ("1,605,263682\n1,625,261481\n2,606,263598\n", [[A, B], [C]], "numbers of the runs"),
        ("0,605,263682\n1,625,261481\n", [[A, B]], "numbers of the rows"),
        ('"","V1","V2"\n"1",605,263682\n"2",625,261481\n', [[A, B]], "numbers of the rows"),
        ("Best permutation found in each run\n605 263682\n", [[A]], "from row 2"),
        ("sequence,makespan,energy\n1,605,263682\n", [[A]], "not read"),
        ("0.0,1.0\n605,263682\n", [[A]], "data frame's header"),
        ("seed,f1,f2\n7,605,263682\n9,606,263598\n7.0,625,261481\n", [[A, B], [C]], ""),
        ("run,Cmax,TEC\n1,605,263682\n,625,261481\n2,606,263598\n", [[A, B], [C]], "the one above"),
        ("run,makespan,energy\n1,605,263682\nmean,605,263682\n", [[A]], "row 3"),
        ("makespan,energy,cpu,total_energy\n605,263682,3,1\n", [[A]], "'cpu', 'total_energy'"),
        ("instance,makespan,energy\npaper-6x3-1,605,263682\nta001,1,2\n", [[A]], "left out: 'ta001'"),
    ],
)
def test_runs_and_headers(file, text, runs, warning):
    found, warned = read(file(text))
    assert (found, warning in warned, bool(warned)) == (runs, True, bool(warning))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("605,263682,5\n625,261481,7\n", "neither points nor orders"),
        ("605,606,607,625\n263682,263598,263527,261481\n", "no header"),
        ("run,makespan,energy\n1,605,263682\nNaN,625,261481\n", "cell A3.*not a number"),
        ("run,makespan,energy\n,605,263682\n1,625,261481\n", "cell A2.*empty"),
        ("instance,makespan,energy\nta002,605,263682\nta001,1,2\n", "no rows for paper-6x3-1"),
        ("tardiness,energy\n5,263682\n", "--objectives tardiness,energy"),
        ("order\n1 2 3 4 5 7\n", "each of 0 to 5, or of 1 to 6"),
    ],
)
def test_what_is_unclear_is_refused(file, text, message):
    with pytest.raises(remanopt.InputError, match=message):
        read(file(text))


@pytest.mark.parametrize(
    "text",
    [
        "5,4,2,1,6,3\n",
        "4.0e+00 3.0e+00 1.0e+00 0.0e+00 5.0e+00 2.0e+00\n",
        ",0,1,2,3,4,5\n0,4,3,1,0,5,2\n",
        "0,1,2,3,4,5\n5,4,2,1,6,3\n",
        "[4 3 1 0 5 2]\n",
        "P5 P4 P2 P1 P6 P3\n",
        'sequence\n"array([4, 3, 1, 0, 5, 2], dtype=int32)"\n',
        "order\nP5->P4->P2->P1->P6->P3\n",
    ],
)
def test_orders(file, text):
    (submission,) = submit_runs(file(text), SHOP)
    assert [order.tolist() for order in submission.orders] == [ORDER]


def test_every_sheet_is_read_or_named(tmp_path):
    header = ["makespan", "energy"]
    write_table(tmp_path / "runs.xlsx", {"GA": [header, A], "Remarks": [["hello"]], "SA": [header, B]})
    runs, warned = read(tmp_path / "runs.xlsx")
    assert (runs, "not read: 'Remarks'" in warned) == ([[A], [B]], True)
    assert list(remanopt.compare(tmp_path / "runs.xlsx", shop=SHOP).gaps) == ["GA", "SA"]


@pytest.mark.parametrize(
    ("text", "impossible"),
    [("605 2.6368e5", 0), ("605 2.6367e5", 1), ("605 2.63681e5", 1), ("604.0 2.6368e5", 1), ("605 2e5", 1)],
)
def test_rounding_excuses_only_what_it_explains(file, text, impossible):
    assert remanopt.gap(file(text), shop=SHOP).impossible_points == impossible
    assert remanopt.check(SHOP, file(text)).ok == (not impossible)


def test_whole_numbers_are_taken_at_their_word():
    assert "rounding" in remanopt.gap([(605, 263680), (625, 261480)], shop=SHOP).likely_causes[1]


def test_wrong_ends_and_durations(file):
    shop = remanopt.read(FAULTS / "benchmarks" / "three-jobs.txt")
    verdict = remanopt.check(shop, FAULTS / "fronts" / "wrong-ends.csv")
    assert [(each.kind, each.product) for each in verdict.violations] == [("end", "P1"), ("end", "P3")]
    violations = remanopt.check(
        shop, file("job,machine,start time,duration\nP2,M1,0,2\nP1,M1,2,5")
    ).violations
    assert [each.product for each in violations if each.kind == "end"] == ["P1"]


def test_a_total_is_passed_over():
    with pytest.warns(remanopt.RemanoptWarning, match="total.*row 54"):
        assert remanopt.check(remanopt.read("example"), FAULTS / "fronts" / "schedule-with-total.csv").ok


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame([A, B]),
        pd.DataFrame([A[::-1], B[::-1]], columns=["Total energy", "makespan"], index=[7, 3]),
        pd.DataFrame([A, B], columns=["f1", "f2"], dtype="Float32"),
        {"makespan": np.array([605, 625]), "energy": [263682, 261481]},
    ],
)
def test_a_data_frame_is_the_table_that_it_would_be_in_a_file(frame):
    assert read(frame) == ([[A, B]], "")
    assert remanopt.check(SHOP, frame).ok


def test_frames_of_runs_orders_and_schedules():
    runs = pd.read_csv(FAULTS / "fronts" / "runs.csv").set_index("run")
    assert remanopt.compare({"ga": runs}, shop=SHOP).to_frame()["ns"].tolist() == [2, 2, 2]
    with pytest.warns(remanopt.RemanoptWarning, match="3 runs are measured as one front"):
        assert remanopt.gap(runs, shop=SHOP).to_frame().loc[0, "points"] == 6
    assert submit_runs(pd.DataFrame({"order": [np.array(ORDER)]}), SHOP)[0].orders[0].tolist() == ORDER
    schedule = pd.read_csv(FAULTS / "fronts" / "schedule-with-total.csv")
    assert remanopt.check(remanopt.read("example"), schedule).to_frame()["energy"].tolist() == [11406.5]


def test_lists_of_start_arrays():
    front = remanopt.stored_front(SHOP).front
    starts = [point.start for point in front]
    assert remanopt.gap(starts, shop=SHOP).hypervolume_ratio == 1
    assert remanopt.gap(starts[0], shop=SHOP).points == 1
    frame = remanopt.check(SHOP, np.array([starts[0], starts[1] - 1])).to_frame()
    assert frame["ok"].tolist() == [True, False]
