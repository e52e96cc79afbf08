from dataclasses import asdict, replace

import highspy
import pytest

from remanopt.common.errors import InputError, RemanoptWarning
from remanopt.instances.generator import generate
from remanopt.instances.shop import Machine
from remanopt.models.milp.export import export
from support.exact import reference_case, scaled
from support.general import CASES
from support.shops import reference_front, shop_of

both_formats = pytest.mark.parametrize("suffix", [".lp", ".mps"])


def optimum(path):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return pytest.approx(highs.getInfo().objective_function_value, rel=1e-9, abs=1e-4)


@both_formats
@pytest.mark.parametrize("name", ["n4m2s1", "skip-n4m2s2.free", "quick-n4m2s1", "quick-n4m2s1.no-switching"])
def test_the_file_solves_to_the_reference(tmp_path, name, suffix):
    shop, rules = reference_case(name)
    front, path = reference_front(f"{name}.exact"), tmp_path / f"model{suffix}"
    export(shop, path, **asdict(rules))
    assert optimum(path) == front[0][0]
    makespan, energy = front[len(front) // 3]
    export(shop, path, **asdict(rules), deadline=makespan + 0.5)
    assert optimum(path) == energy
    export(shop, path, **asdict(rules), objective="energy")
    assert optimum(path) == front[-1][1]


@both_formats
def test_objectives_are_in_the_shops_units(tmp_path, suffix):
    shop, path = scaled(reference_case("n4m2s1")[0], time=0.1, power=0.01), tmp_path / f"model{suffix}"
    front = reference_front("n4m2s1.exact")
    export(shop, path)
    assert optimum(path) == front[0][0] / 10
    export(shop, path, objective="avoidable", deadline=front[3][0] / 10)
    assert optimum(path) == (front[3][1] - front[-1][1]) / 1000


@both_formats
def test_names_stay_in_comments(tmp_path, suffix):
    shop, path = reference_case("n4m2s1")[0], tmp_path / f"model{suffix}"
    shop = replace(shop, name="END", products=("x >= 5", "*\\ end", "齿轮" * 100, 'a "b" ENDATA'))
    export(shop, path)
    assert optimum(path) == reference_front("n4m2s1.exact")[0][0]
    lines = path.read_bytes().decode("ascii").splitlines()
    assert all(line.isprintable() and len(line) < 255 for line in lines)
    assert [line[2:] for line in lines if "x >= 5" in line] == ['product 0: "x >= 5"']


@both_formats
@pytest.mark.parametrize(("time", "makespan"), [(0, 0), (3, 6)])
def test_one_product_and_no_line(tmp_path, suffix, time, makespan):
    export(shop_of([Machine(name, (time,), (1,)) for name in "DA"], []), tmp_path / f"model{suffix}")
    assert optimum(tmp_path / f"model{suffix}") == makespan


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("model.txt", {}, r"\.lp or \.mps"),
        ("model.lp", {"objective": "speed"}, "must be one of makespan, tardiness, energy, avoidable"),
        ("model.lp", {"deadline": 10}, "no schedule meets the deadline 10"),
        ("model.lp", {"deadline": float("nan")}, "finite"),
    ],
)
def test_bad_settings_write_nothing(tmp_path, name, settings, message):
    with pytest.raises(InputError, match=message):
        export(reference_case("n4m2s1")[0], tmp_path / name, **settings)
    assert not list(tmp_path.iterdir())


def test_a_huge_model_is_refused(tmp_path):
    with pytest.raises(InputError, match="the limit for export"):
        export(generate(500, 3), tmp_path / "model.lp")


@both_formats
@pytest.mark.parametrize("name", ["line-skip-n4s2", "dates-n4m2s9", "modes-n3m1s6"])
def test_conventions_and_general_shops_solve_to_both_ends(tmp_path, name, suffix):
    case, path = next(case for case in CASES if case.name == name), tmp_path / f"model{suffix}"
    export(case.shop, path, **case.keywords)
    assert optimum(path) == case.front[0][0]
    export(case.shop, path, objective="energy", **case.keywords)
    assert optimum(path) == case.front[-1][1]


def test_breaks_are_refused_and_prices_are_not_left_out_in_silence(tmp_path):
    with pytest.raises(InputError, match="does not handle breaks"):
        export(generate(3, 1, features="breaks"), tmp_path / "model.lp")
    with pytest.warns(RemanoptWarning, match="prices are left out"):
        export(generate(3, 1, features="prices"), tmp_path / "model.lp")
