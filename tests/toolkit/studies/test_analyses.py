"""Each experiment on made-up records, whose figures and verdicts can be worked out by hand."""

import pytest

from remanopt.studies import contest, fronts, savings, strategies, variants
from remanopt.studies.design import FULL, Design
from remanopt.studies.findings import verdict
from remanopt.studies.runs import NSGA2, PAPER, VARIANTS, Record

DESIGN = Design(instances=2, runs=2, iterations=1)
RICH = [(10, 130), (20, 120), (30, 110)]
POOR = [(20, 130), (30, 120)]


def record(front, unswitched=(), cpu=1.0):
    return Record(front, list(unswitched), floor=100, cpu_seconds=cpu, orders_tried=7)


def analyse(experiment, record_of):
    return experiment.analyse(DESIGN, {run: record_of(run) for run in experiment.runs(DESIGN)})


def verdicts(findings):
    return [claim.verdict for claim in findings.claims]


def test_the_default_is_the_papers_design():
    counts = [len(set(one.runs(FULL))) for one in (strategies, savings, contest, variants, fronts)]
    assert counts == [10 * 3, 8 * 2 * 10, 8 * 2 * 10 * 10, 2 * 4 * 10, 2 * 2 * 10]


def test_verdicts():
    assert [verdict(cases) for cases in ([1, 1], [1, 0], [1, 0, 0])] == [
        "holds",
        "holds in part",
        "does not hold",
    ]


@pytest.mark.parametrize(
    ("energies", "measured", "expected"),
    [
        ((200, 150, 140), "25.00% of total energy, 50.0% of avoidable", ["holds", "holds"]),
        ((200, 198, 198), "1.00% of total energy, 2.0% of avoidable", ["holds in part", "does not hold"]),
    ],
)
def test_table1(energies, measured, expected):
    by_strategy = dict(zip(("null", "energy", "on-off"), energies, strict=True))
    findings = analyse(strategies, lambda run: record([(9, by_strategy[run.algorithm])]))
    assert findings.rows[1] == ["2", "9", *map(str, energies), "100"]
    assert measured in findings.claims[0].measured
    assert verdicts(findings) == expected


def test_table2_takes_the_saving_on_the_merged_front_only():
    def record_of(run):
        if run.seed == 2:
            return record([(99, 999)], [5000])
        shrinking = 200 - (run.size.products - 20) - (run.size.lines - 3)
        return record([(10, 120)], [shrinking if run.algorithm == PAPER else 125])

    findings = analyse(savings, record_of)
    assert findings.rows[0] == ["20×3", "40.00%", "4.00%", "80.00%", "20.00%"]
    assert verdicts(findings) == ["holds", "holds"]


@pytest.mark.parametrize(("winner", "expected"), [(PAPER, "holds"), (NSGA2, "does not hold")])
def test_table3_and_figures_6_and_7_follow_the_winner(winner, expected):
    def record_of(run):
        return record(RICH, cpu=1.5) if run.algorithm == winner else record(POOR)

    table, figures = analyse(contest, record_of), analyse(fronts, record_of)
    assert verdicts(table) == [expected] * 4
    assert verdicts(figures) == [expected, expected, "does not hold"]
    if winner == PAPER:
        # From the corner (32, 132), the hypervolumes are 44 + 120 + 20 and 24 + 20.
        assert table.rows[0] == ["20×3", "IMOABC", "3.0", "2.00", "100%", "1.50", "7"]
        assert table.rows[1] == ["20×3", "NSGA-II", "2.0", "0.00", "24%", "1.00", "7"]
        assert figures.rows[1] == ["20×3", "NSGA-II", "2", "20", "120", "24%", "0%"]


@pytest.mark.parametrize(("winner", "expected"), [("NI+DU", "holds"), ("RI+SU", "does not hold")])
def test_figures_4_and_5_follow_the_winner(winner, expected):
    findings = analyse(variants, lambda run: record(RICH if run.algorithm == VARIANTS[winner] else POOR))
    assert verdicts(findings) == [expected] * 2
    assert ["60×7", winner, "20.0", "120", "100%"] in [row[:5] for row in findings.rows]
    legend = findings.figures["figure5"].axes[0].get_legend()
    assert [text.get_text() for text in legend.get_texts()] == list(VARIANTS)


def test_a_tie_is_no_win_for_the_published_variant():
    assert verdicts(analyse(variants, lambda run: record(RICH))) == ["does not hold"] * 2
