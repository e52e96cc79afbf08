import pytest

import remanopt
from remanopt.batch import Outcome
from remanopt.cli.main import run as command
from remanopt.studies import study as running

pytest.importorskip("pymoo")

SMALL = {"instances": 1, "runs": 1, "iterations": 1}


@pytest.fixture
def performed(monkeypatch):
    """Runs tasks in this process, to spare the start of others, and lists them."""
    seen = []

    def run_tasks(function, tasks, **options):
        for index, task in enumerate(tasks):
            seen.append(task)
            yield Outcome(index, task, function(task), None)

    monkeypatch.setattr(running, "run_tasks", run_tasks)
    return seen


def test_the_command_writes_tables_and_verdicts(tmp_path, capsys):
    assert command(["study", "table1", "--quick", "--jobs", "1", "--out", str(tmp_path)]) == 0
    assert "lower for 3 of 3 orders" in capsys.readouterr().out
    assert "--runs 3" in (tmp_path / "table1-claims.md").read_text(encoding="utf-8")
    header, *rows = (tmp_path / "table1.csv").read_text(encoding="utf-8-sig").splitlines()
    assert header == "order,makespan,null,energy,on-off,energy floor"
    for row in rows:
        null, energy, on_off, floor = map(int, row.split(",")[2:])
        assert null > energy >= on_off > floor
    assert len(rows) == 3


@pytest.mark.parametrize(("name", "figures"), [("figure4", (4, 5)), ("figures6-7", (6, 7))])
def test_figures_are_drawn(name, figures, tmp_path, performed):
    remanopt.study(name, tmp_path, **SMALL)
    for number in figures:
        assert (tmp_path / f"figure{number}.png").read_bytes().startswith(b"\x89PNG")
        assert (tmp_path / f"figure{number}.pdf").read_bytes().startswith(b"%PDF")


def test_studies_share_their_runs(tmp_path, performed):
    table2 = remanopt.study("table2", tmp_path, **SMALL)["table2"]
    table3 = remanopt.study("table3", tmp_path, **SMALL)["table3"]
    assert len(performed) == 16
    assert (len(table2.rows), len(table3.rows)) == (8, 3 * 8)
    assert table3.rows[1][-1] == "120"


def test_the_gap_study_shows_what_the_published_decoder_misses(tmp_path, performed):
    rows = remanopt.study("gaps", tmp_path, instances=1, runs=1, iterations=3)["gaps"].rows
    shares = {(size, name): float(share.rstrip("%")) for size, name, _, share, *_ in rows}
    assert len([name for size, name in shares if size == "8×3"]) == 4
    assert shares["6×3", "imoabc-paper"] < 90 < shares["6×3", "imoabc"] <= 100
    assert (tmp_path / "gaps.png").exists()


def test_an_interrupted_study_resumes_to_the_same_table(tmp_path, performed):
    def interrupt(done, total):
        if done == 4:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        remanopt.study("table1", tmp_path / "a", runs=3, progress=interrupt)
    (tmp_path / "a" / "runs" / f"{performed[0]}.json").write_text('{"version": ')
    resumed = remanopt.study("table1", tmp_path / "a", runs=3)
    assert len(performed) == 9 + 1
    assert resumed == remanopt.study("table1", tmp_path / "b", runs=3)


def test_a_failed_run_does_not_cost_the_others(tmp_path, monkeypatch):
    def run_tasks(function, tasks, **options):
        for index, task in enumerate(tasks):
            yield Outcome(index, task, function(task), None) if index else Outcome(0, task, None, "no memory")

    monkeypatch.setattr(running, "run_tasks", run_tasks)
    with pytest.raises(RuntimeError, match=r"1 of 3 runs failed.*no memory"):
        remanopt.study("table1", tmp_path, runs=1)
    assert len(list((tmp_path / "runs").iterdir())) == 2
    assert not (tmp_path / "table1.csv").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["table9"], "no study 'table9'. Choose from table1"), (["table1", "--runs", "0"], "runs must be")],
)
def test_bad_usage_exits_2_before_anything_is_written(arguments, message, tmp_path, capsys):
    assert command(["study", *arguments, "--out", str(tmp_path / "out")]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_an_output_that_is_a_file_is_refused(tmp_path, performed):
    (tmp_path / "out").touch()
    with pytest.raises(remanopt.InputError, match="must be a folder"):
        remanopt.study("table1", tmp_path / "out")
    assert not performed
