from itertools import pairwise

from remanopt.cli.main import run
from remanopt.instances.reading import read
from support.pumps import CSV, changed


def test_through_every_format_and_back(tmp_path):
    files = ["example", *(str(tmp_path / name) for name in ("a.xlsx", "b.csv", "c.tsv", "d.json"))]
    for source, target in pairwise(files):
        assert run(["convert", source, "-o", target]) == 0
    assert read(files[-1]) == read("example")


def test_an_energy_seed(tmp_path):
    assert run(["convert", "ta001", "--energy-seed", "4", "-o", str(tmp_path / "a.csv")]) == 0
    assert read(tmp_path / "a.csv") == read("ta001", energy_seed=4)


def test_a_fault_keeps_the_old_file_and_says_how_to_go_on(tmp_path, capsys):
    source, target = tmp_path / "a.csv", tmp_path / "a.json"
    source.write_text(changed(CSV, (",90,", ",20 s,")))
    target.write_text("old")
    assert run(["convert", str(source), "-o", str(target)]) == 2
    assert "--time-step 0.1" in capsys.readouterr().err
    assert target.read_text() == "old"
    assert run(["convert", str(source), "--time-step", "0.1", "-o", str(target)]) == 0
    assert read(target).disassembly.time == (12, 0.4)
