import json
from pathlib import Path

import pytest

import remanopt
from remanopt import RemanoptWarning, read
from remanopt.schedules.problem import rules_of

FAULTS = Path(__file__).parents[2] / "data" / "faults" / "benchmarks"


def least_makespan(shop):
    return remanopt.solve(shop, "bnb").front[0].makespan


def routes(shop):
    return [
        [[(option.machine, option.time) for option in operation.options] for operation in product.operations]
        for product in shop.products
    ]


def test_the_warning_on_a_square_matrix_names_the_flag_that_turns_it():
    with pytest.warns(RemanoptWarning, match="--layout by-job"):
        assert read(FAULTS / "square.txt").disassembly.time == (1, 9, 2)
    shop = read(FAULTS / "square.txt", layout="by-job")
    assert remanopt.evaluate(shop, "P3,P1,P2").front[0].makespan == 17


def test_a_named_layout_allows_the_sizes_in_either_order():
    assert least_makespan(read(FAULTS / "machines-first.txt", layout="by-machine")) == 20


def test_a_title_may_carry_a_remark():
    assert least_makespan(read(FAULTS / "remark.txt", pick="small")) == 14


@pytest.mark.parametrize(
    "section", ["Reldue\n-1 20 -1 2\n-1 11 -1 1\n", "due dates:\n20 11 15\n", "w\n1\n2\n3\n"]
)
def test_another_section_is_named_and_is_no_instance(saved, section):
    first = (FAULTS / "three-jobs.txt").read_text()
    with pytest.warns(RemanoptWarning, match=f"not read.*'{section[:1]}"):
        assert len(read(saved(first + section, "a.txt")).products) == 3
        assert (
            len(read(saved(f"{first}{section}next\n1 2\n0 5 1 6\n{section}", "a.txt"), pick=2).products) == 1
        )


def test_a_later_instance_with_a_fault_keeps_its_number(refusal):
    text = "1 2\n0 5 1 6\nnext\n2 2\n0 1 1 2\n0 3 1\nnext\n1 2\n0 7 1 8\n"
    assert "line 4" in refusal(text, "a.txt", pick=2)


@pytest.mark.parametrize(
    "text",
    [
        "# a remark\n2 2\n0 3 1 4\n1 5 0 6\n",
        "2 2\r\n1 3 2 4\r\n2 5 1 6",
        "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n"
        "2 2 840612802 398197754 11 9\nTimes\n3 4\n5 6\nMachines\n1 2\n2 1\n",
    ],
    ids=["from 0", "from 1", "Taillard"],
)
def test_job_shops(saved, text):
    shop = read(saved(text, "a.txt"))
    assert routes(shop) == [[[("M1", 3)], [("M2", 4)]], [[("M2", 5)], [("M1", 6)]]]
    assert rules_of(shop).sequencing == "free"


def test_a_job_that_returns_to_a_machine_needs_the_layout_named(saved, refusal):
    text = "1 2\n0 3 0 4\n"
    assert "--layout job-shop" in refusal(text, "a.txt")
    assert routes(read(saved(text, "a.txt"), layout="job-shop")) == [[[("M1", 3)], [("M1", 4)]]]


@pytest.mark.parametrize(
    "text", ["2 2\n2 2 0 3 1 4 1 1 5\n1 1 0 6\n", "2 2 1.33\n2 2 1 3 2 4 1 2 5\n1 1 1 6\n"]
)
def test_flexible_job_shops(saved, text):
    assert routes(read(saved(text, "a.fjs"))) == [[[("M1", 3), ("M2", 4)], [("M2", 5)]], [[("M1", 6)]]]


@pytest.mark.parametrize(
    "row", ["2 2 0 3 1 4 1 1", "2 2 0 3 1 4 1 1 5 9", "2 2 0 3 7 4 1 1 5", "3 1 0 3 1 1 5"]
)
def test_a_damaged_flexible_job_is_refused(refusal, row):
    assert "line 1" in refusal(f"2 2\n{row}\n1 1 0 6\n", "a.txt")


def test_hybrid_flow_shops(saved):
    shop = read(saved("3\t2\n2\t1\t\n1\t2\t3\n4\t5\t6\n", "a.txt"))
    assert routes(shop)[2] == [[("M1", 3), ("M2", 3)], [("M3", 6)]]


@pytest.mark.parametrize(
    "text",
    ["2\n1\n3\n4\n0 7\n8 0\n", "2 1\n0 3\n0 4\nSSD\nM0\n0 7\n8 0\n"],
    ids=["bare", "with captions"],
)
def test_flow_shops_with_setups(saved, text):
    shop = read(saved(text, "a.txt"))
    assert routes(shop) == [[[("M1", 3)]], [[("M1", 4)]]]
    assert shop.machines[0].changeovers == {"P1": {"P2": 7}, "P2": {"P1": 8}}
    assert rules_of(shop).sequencing == "permutation"


def test_assembly_flow_shops(saved):
    shop = read(saved(json.dumps({"p": [[1, 2, 3, 4]], "edges": [[0, 1], [2, 3], [1, 3]]}), "a.json"))
    assert [[station.time for station in line.stations] for line in shop.lines] == [[(3,)], [(1,), (2,)]]
    assert (shop.disassembly.time, shop.assembly.time) == ((0,), (4,))


@pytest.mark.parametrize(
    "edges", [[[0, 1]], [[0, 1], [1, 0]], [[0, 2], [0, 1]], [[0, 1], [1, 7]], [[0, 0], [1, 2]]]
)
def test_other_graphs_of_machines_are_refused(refusal, edges):
    assert "must form chains" in refusal(json.dumps({"p": [[1, 2, 3]], "edges": edges}), "a.json")


def test_an_unknown_layout_lists_the_known_ones(refusal):
    assert "did you mean 'by-job'" in refusal("1 1\n5\n", "a.txt", layout="by-jobs")
