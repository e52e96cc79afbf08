import json
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import remanopt
from remanopt.common.errors import InputError
from remanopt.instances.shop import Machine, Units
from remanopt.validation.submissions.reading import submit
from support.shops import shop_of

SHOP = replace(
    shop_of([Machine("bench", (1, 2, 3), (1, 1, 1)), Machine("press", (1, 0, 1), (1, 1, 1))], []),
    units=Units("min", "kW"),
)


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "theirs.csv").write_text(text, encoding=encoding)
        return submit(tmp_path / "theirs.csv", SHOP)

    return load


@pytest.mark.parametrize(
    "text",
    [
        "makespan,energy\n90,120.5\n",
        "My front\n\nrun; Energy ;MAKESPAN\n1;120,5;90\n",
        "90,120.5",
        "# f1 f2\n9.0e+01 1.205e+02\n",
        "90\t120.5\r\n",
        "makespan (h),energy (kW min)\n1.5,120.5\n",
        "makespan,energy [kWh]\n1:30,2.00833333333333333\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_forms_of_a_front(load, text, encoding):
    assert load(text, encoding).points.tolist() == [[90, pytest.approx(120.5)]]


@pytest.mark.parametrize("cell", ['"P3,P1,P2"', "P3,P1,P2", "P3 P1 P2", '"[2, 0, 1]"', "3 1 2", "P3;P1;P2"])
def test_forms_of_an_order(load, cell):
    assert [order.tolist() for order in load(f"order\n{cell}\n").orders] == [[2, 0, 1]]


def test_schedules_with_their_claims_and_rules(load):
    submission = load(
        "schedule,product,machine,start,energy,sequencing\n"
        "a,P1,bench,0,8,free\na,P2,press,3,,\nb,P3,press,0:02,,\nb,P3,press,4,,\nb,P2,press,NaN,,\n"
    )
    first, second = submission.schedules
    assert submission.terms == {"sequencing": "free"}
    assert (first.start[0, 0], first.claims, first.label) == (0, {"energy": (8, 0)}, "schedule a")
    assert second.start[1, 2] == 2
    assert list(map(str, second.violations)) == ["P3 on press is listed twice, in rows 4 and 5"]
    assert submission.notes == ("starts given for skipped operations, and ignored: 1",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "product,machine,start\nP1,bensh,0\nP9,bench,0\n",
            r"(?s)cell B2.*mean 'bench'.*cell A3.*no product 'P9'",
        ),
        ("product,machine,start\nP1,bench,soon\n", "cell C2.*not a number"),
        ("product,machine,start,energy\nP1,bench,0,5\nP2,bench,1,6\n", "cell D3.*differs"),
        ("product,machine,start,switching\nP1,bench,0,maybe\n", "cell D2.*on or off"),
        ("makespan,energy\n1,nan\n", "cell B2.*finite"),
        ("makespan,energy\n1,\n", "cell B2.*empty"),
        ("order\nP1 P2\n", "cell A2"),
        ('order\n"P1,P1,P2"\n', "repeated: P1; missing: P3"),
        ("product,machine,begin,makespan,energy\nP1,bench,0,5,5\n", "no column 'start'"),
        ("1,2,4\n", "neither points nor orders"),
        ('{"products": []}', "not a result"),
    ],
)
def test_a_fault_names_its_place(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


SAMPLES = [
    b"schedule,product,machine,start,energy,switching\na,P1,bench,0,8,on\na,P3,press,3,,\n",
    b"makespan (h);energy [kWh]\n1,5;2\n0:07;9\n",
    b"7 8\n9 1\n",
]
NOISE = st.binary(max_size=4) | st.sampled_from([b"e299", b"e-320", b"-", b"\n", b",", b'"', b"9" * 30])


@pytest.mark.filterwarnings("ignore::remanopt.RemanoptWarning", "error::RuntimeWarning")
@settings(max_examples=300)
@given(sample=st.sampled_from(SAMPLES), edits=st.lists(st.tuples(st.integers(0, 99), NOISE), max_size=3))
def test_any_bytes_give_figures_or_the_toolkits_own_error(tmp_path, sample, edits):
    for place, noise in edits:
        place %= len(sample) + 1
        sample = sample[:place] + noise + sample[place:]
    (tmp_path / "noise").write_bytes(sample)
    with suppress(InputError):
        gaps = remanopt.gap(tmp_path / "noise", [(7, 8)], shop=SHOP, exact=True)
        assert json.loads(json.dumps(gaps.to_dict(), allow_nan=False))["hypervolume_ratio"] >= 0
