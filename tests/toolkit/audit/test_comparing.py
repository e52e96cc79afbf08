"""A paper's tables: instances by algorithms by runs."""

import csv
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import friedmanchisquare

import remanopt
from remanopt.cli.main import run
from remanopt.schedules.result_file import write_result
from remanopt.validation.grouping import algorithms
from remanopt.validation.ranking import friedman, ranks_of
from support.fronts import write_csv

EXACT = {
    name: remanopt.stored_front(remanopt.read(name))
    for name in ("paper-4x2-1", "paper-4x2-10", "paper-5x2-1")
}
EXTRA = {"NSGA2": 20, "NSGA3": 10, "sa": 30}
RUNS = {
    name: {
        algorithm: [exact.front.objectives + np.array([0, extra + seed]) for seed in (0, 1, 5)]
        for algorithm, extra in EXTRA.items()
    }
    for name, exact in EXACT.items()
}
FLAT = [
    (name, algorithm, seed, points)
    for name, own in RUNS.items()
    for algorithm, runs in own.items()
    for seed, points in enumerate(runs, 1)
]
LONG = pd.DataFrame(
    [[*labels, *point] for *labels, points in FLAT for point in points],
    columns=["instance", "algorithm", "run", "makespan", "energy"],
)
TABLES = remanopt.compare(RUNS).tables


def write_tree(folder, layout):
    for *labels, points in FLAT:
        file = folder / layout.format(*labels)
        file.parent.mkdir(parents=True, exist_ok=True)
        write_csv(file, "", points)
    return folder


def test_means_ranks_and_the_friedman_test():
    row = next(row for row in TABLES["instances"].rows if row[:2] == ["energy_gap", "paper-5x2-1"])
    assert row[2:6] == pytest.approx([*np.array([22, 7**0.5, 21]) / EXACT["paper-5x2-1"].energy_floor, 2])
    for measure in ("hypervolume_ratio", "igd_plus"):
        ranks = [row[1:] for row in TABLES["ranks"].rows if row[0] == measure]
        assert ranks == [["NSGA2", 3, 2, 0], ["NSGA3", 3, 1, 3], ["sa", 3, 3, 0]]
    assert TABLES["friedman"].rows[0] == ["hypervolume_ratio", 3, 3, 6, pytest.approx(np.exp(-3))]


@pytest.mark.parametrize("seed", range(3))
def test_friedman_agrees_with_scipy_under_ties(seed):
    values = np.random.default_rng(seed).integers(0, 4, (8, 4))
    assert friedman(np.array([*map(ranks_of, values)])) == pytest.approx(tuple(friedmanchisquare(*values.T)))


@pytest.mark.parametrize(
    "layout", ["{0}/{1}/seed{2}/FUN.tsv", "{1}/{0}/FUN.{2}", "{1}_{0}_{2}.txt", "{0}/{1}-{2}.csv"]
)
def test_a_folder_tree(tmp_path, layout):
    assert remanopt.compare(write_tree(tmp_path, layout)).tables["instances"] == TABLES["instances"]


def test_a_long_table(tmp_path, capsys):
    assert remanopt.compare(LONG).tables["instances"] == TABLES["instances"]
    LONG.to_csv(tmp_path / "all.csv")
    for _ in range(2):  # its own tables are no runs
        assert run(["compare", str(tmp_path), "--out", str(tmp_path / "tables")]) == 0
    assert "- NSGA3: 9 runs" in capsys.readouterr().out
    assert len(list((tmp_path / "tables").iterdir())) == 7 * 3


def test_own_instances_with_a_folder_of_references(tmp_path):
    for number, exact in enumerate(EXACT.values()):
        remanopt.write(exact.shop, tmp_path / "shops" / f"shop{number}.json")
    write_result(EXACT["paper-4x2-10"], tmp_path / "best" / "any" / "result.json")
    table = LONG.replace({name: f"shop{number}" for number, name in enumerate(EXACT)})
    with pytest.raises(remanopt.InputError, match="no instance 'shop0'"):
        remanopt.compare(table)
    with pytest.warns(remanopt.RemanoptWarning, match="no result for"):
        comparison = remanopt.compare(table, tmp_path / "best", instances=tmp_path / "shops")
    assert comparison.tables["ranks"] == TABLES["ranks"]
    assert comparison.gaps["sa"][3].reference.endswith("result.json")


def test_an_instance_that_an_algorithm_lacks_is_not_ranked():
    with pytest.warns(remanopt.RemanoptWarning, match="no runs of sa on paper-5x2-1"):
        comparison = remanopt.compare(LONG.query("algorithm != 'sa' or instance != 'paper-5x2-1'"))
    assert set(comparison.to_frame("ranks")["instances"]) == {2}


def test_instances_side_by_side_give_the_same_tables(monkeypatch):
    monkeypatch.setattr("remanopt.audit.comparing._QUICK_RUNS", 0)
    assert remanopt.compare(RUNS, jobs=2).tables == TABLES


@pytest.mark.parametrize(
    ("files", "names"),
    [
        ("runs/ga-1.csv runs/ga-12.csv runs/nsga2_seed3.txt", "ga ga nsga2"),
        ("ga/1.csv ga/run2.csv nsga2/1.csv", "ga ga nsga2"),
        ("ga-1/result.json ga-2 nsga2-1/front.csv", "ga ga nsga2"),
        ("NSGA2.txt NSGA3.txt NSGA-2.txt", "NSGA2 NSGA3 NSGA-2"),
        ("ga1.txt ga2.txt spea2.txt", "ga ga spea2"),
        ("ga/seed1/best.tsv ga/seed2/best.tsv sa/seed1/best.tsv", "ga ga sa"),
        ("v1/run1.txt v2/run1.txt v2/run2.txt", "v1 v2 v2"),
        ("v1/best.txt v2/best.txt", "v1 v2"),
        ("ga/run1.txt ga/run2.txt", "ga ga"),
    ],
)
def test_runs_are_grouped_by_their_paths(files, names):
    assert algorithms(files.split()) == names.split()


@pytest.mark.parametrize(
    ("arguments", "names"),
    [
        (["old=x-1.txt", "new=x-2.txt"], ["old", "new"]),
        (["x-1.txt", "x-2.txt", "--group", "x-{algorithm}"], ["1", "2"]),
    ],
)
def test_the_user_names_the_groups(arguments, names, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for number in (1, 2):
        np.savetxt(f"x-{number}.txt", FLAT[0][3])
    assert run(["gap", FLAT[0][0], *arguments, "--out", "tables"]) == 0
    assert [
        row["algorithm"] for row in csv.DictReader(Path("tables/runs.csv").read_text().splitlines())
    ] == names
