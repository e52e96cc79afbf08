"""What a release offered keeps working, and what it wrote keeps opening.

Each folder of `data/released` holds files that this version wrote. Its `surface.json` lists the parameters
of every public call (a star marks a keyword), the attributes of every public class, and every flag.
"""

import inspect
import json
from functools import reduce
from pathlib import Path

import numpy as np
import pytest
import typer

import remanopt
from remanopt.cli.main import _application, run
from support.honesty import pairs

RELEASE = Path(__file__).parent / "data" / "released" / "0.1"
SURFACE = json.loads((RELEASE / "surface.json").read_text())
SAME_MEANING = {"*sequencing='permutation'": None}  # for a line shop, which is all that 0.1 had

pytestmark = pytest.mark.filterwarnings("error::remanopt.RemanoptWarning")


@pytest.mark.parametrize("name", [name for name, parameters in SURFACE["calls"].items() if parameters])
def test_every_call_keeps_its_parameters(name):
    now = dict(inspect.signature(reduce(getattr, name.split("."), remanopt)).parameters)
    positions = [key for key, each in now.items() if each.kind is each.POSITIONAL_OR_KEYWORD]
    for position, released in enumerate(SURFACE["calls"][name]):
        key, _, default = released.removeprefix("*").partition("=")
        parameter = now.pop(key)
        assert released.startswith("*") or positions[position] == key
        assert not default or parameter.default is not parameter.empty
        assert default in ("", "?", repr(parameter.default)) or parameter.default is SAME_MEANING[released]
    assert [
        key for key, each in now.items() if each.default is each.empty and each.kind is not each.VAR_KEYWORD
    ] == []


def test_every_name_and_attribute_is_still_there():
    assert {name.partition(".")[0] for name in SURFACE["calls"]} <= set(remanopt.__all__)
    for name, attributes in SURFACE["attributes"].items():
        kind = getattr(remanopt, name)
        assert set(attributes) <= {*dir(kind), *getattr(kind, "__dataclass_fields__", ())}


@pytest.mark.parametrize("name", SURFACE["flags"])
def test_every_command_keeps_its_flags(name):
    command = typer.main.get_command(_application([])).commands[name]
    assert set(SURFACE["flags"][name]) <= {flag for parameter in command.params for flag in parameter.opts}


@pytest.mark.parametrize("name", remanopt.__all__)
def test_a_public_name_explains_each_argument(name):
    public = getattr(remanopt, name)
    is_error = inspect.isclass(public) and issubclass(public, Exception)
    arguments = [] if is_error else inspect.signature(public).parameters
    assert public.__doc__ and [key for key in arguments if key not in public.__doc__] == []


@pytest.mark.parametrize("suffix", ["json", "csv", "tsv", "xlsx"])
def test_its_instances_open(suffix):
    assert remanopt.read(RELEASE / f"instance.{suffix}") == remanopt.read("example")


@pytest.mark.parametrize("name", ["result.json", "result-free.json"])
def test_its_results_open_whole_and_are_written_back_as_format_1(name, tmp_path):
    stored, result = json.loads((RELEASE / name).read_text()), remanopt.read_result(RELEASE / name)
    assert remanopt.check(result.shop, result).ok
    remanopt.save(result, tmp_path)
    written = json.loads((tmp_path / "result.json").read_text())
    assert stored.pop("settings").items() <= written.pop("settings").items()
    assert written == stored


@pytest.mark.parametrize("name", ["schedule.csv", "schedule.xlsx", "front.csv", "result.json"])
def test_its_schedules_and_fronts_pass_the_check(name, capsys):
    assert run(["check", "example", str(RELEASE / name)]) == 0
    assert "warning" not in capsys.readouterr().err


def test_a_run_carries_on_from_its_result():
    earlier = remanopt.read_result(RELEASE / "result.json")
    assert pairs(remanopt.solve(earlier.shop, start_from=RELEASE / "result.json", points=4)) == pairs(earlier)


def test_the_modules_that_its_manual_imported_work_as_they_did(monkeypatch):
    from pyomo.environ import Constraint, Objective, SolverFactory

    from remanopt.methods import METHODS, Method
    from remanopt.models import milp_model
    from remanopt.models.frame import Frame
    from remanopt.models.question import Question
    from remanopt.schedules.decoder import Decoder
    from remanopt.schedules.rules import Rules

    def listed_order(search):
        search.archive.offer(Decoder(search.grid, search.rules.switching).fast(np.arange(4)))

    shop = remanopt.read("paper-4x2-1")
    monkeypatch.setitem(METHODS, "own", Method(steps=lambda grid, rules: [listed_order]))
    fastest = remanopt.evaluate(shop, shop.products).front[0].makespan
    assert remanopt.solve(shop, "own", sequencing="free").front[0].makespan == fastest
    with pytest.raises(remanopt.InputError, match="own does not handle --on-from zero"):
        remanopt.solve(shop, "own", on_from="zero")

    frame = Frame(shop.grid, Rules(), Question("makespan", 0, shop.grid.horizon))
    model = milp_model.build(frame)
    model.rush_order = Constraint(expr=milp_model.before(model, frame, frame.assembly, 3, 0) == 1)
    model.objective = Objective(expr=model.makespan)
    SolverFactory("highs").solve(model)
    assert model.C[frame.assembly, 3].value < model.C[frame.assembly, 0].value
