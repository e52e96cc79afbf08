import numpy as np
import pytest

from remanopt.common.tables.markup import write_tables
from remanopt.validation.comparison import attainment, holm, rank_test
from remanopt.validation.indicators import non_dominated


def test_rank_test():
    assert rank_test([1, 2, 3, 4], [5, 6, 7, 8]) == pytest.approx(2 / 70)
    assert rank_test([1, 1], [1, 1, 1]) == 1


def test_holm():
    assert holm([0.04, 0.01, 0.03, 0.9]) == pytest.approx([0.09, 0.04, 0.09, 0.9])
    assert holm([]) == []


@pytest.mark.parametrize("count", [1, 2, 5, 10])
@pytest.mark.parametrize("percent", [0, 30, 50, 100])
def test_attainment_agrees_with_counting(count, percent):
    runs = list(np.random.default_rng(count).integers(0, 12, (count, 4, 2)))
    runs += [[]] * (count == 5)
    reached = [
        (x, y)
        for x in range(12)
        for y in range(12)
        if 100 * sum(any(t <= x and e <= y for t, e in run) for run in runs) >= max(1, percent * len(runs))
    ]
    assert attainment(runs, percent).tolist() == non_dominated(reached).tolist()


def test_text_stays_text_in_every_table(tmp_path):
    write_tables(tmp_path / "t", ["a_b", "n"], [["=1|<b>&", 0.123456], ["[x]\\", 163922.5], ["-", None]])
    assert (tmp_path / "t.csv").read_text().splitlines()[1:] == ["'=1|<b>&,0.123456", "[x]\\,163922.5", "'-,"]
    assert (tmp_path / "t.md").read_text().splitlines() == [
        "| a_b | n |",
        "| --- | ---: |",
        r"| =1\|\<b\>\& | 0.1235 |",
        r"| \[x\]\\ | 163922.5 |",
        "| - | - |",
    ]
    assert (tmp_path / "t.tex").read_text().splitlines()[:6] == [
        r"\begin{tabular}{lr}",
        r"\hline",
        r"a\_b & n \\",
        r"\hline",
        r"=1\textbar{}\textless{}b\textgreater{}\& & 0.1235 \\",
        r"{[}x]\textbackslash{} & 163922.5 \\",
    ]
