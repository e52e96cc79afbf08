import openpyxl
import pytest

from remanopt.cli.main import run
from remanopt.instances.generator import generate
from remanopt.instances.reading import read


def test_the_workbook_is_the_generated_shop_and_a_template(tmp_path, capsys):
    path = tmp_path / "shop.xlsx"
    assert run(["generate", "--products", "4", "--lines", "2", "--seed", "3", "-o", str(path)]) == 0
    assert "4 products, 2 lines" in capsys.readouterr().out
    assert read(path) == generate(4, 2, seed=3)
    book = openpyxl.load_workbook(path)
    explained = {cell.value for cell in book["guide"]["A"]}
    assert {cell.value for cell in book["operations"][1]} <= explained


def test_stations(tmp_path):
    path = tmp_path / "shop.json"
    assert run(["generate", "--products", "1", "--lines", "2", "--stations", "5", "-o", str(path)]) == 0
    assert [len(line.stations) for line in read(path).lines] == [5, 5]


@pytest.mark.parametrize("option", [("--stations", "4-2"), ("--stations", "few"), ("--products", "99999")])
def test_bad_usage_writes_nothing(tmp_path, option):
    assert run(["generate", "--products", "1", "--lines", "1", *option, "-o", str(tmp_path / "a.csv")]) == 2
    assert not list(tmp_path.iterdir())
