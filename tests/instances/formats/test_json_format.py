import json
import subprocess
import sys

import pytest

from remanopt.instances.formats.json_format import from_dict, load_json, to_dict
from remanopt.instances.reading import read
from support.pumps import JSON, PUMPS, changed
from support.shops import REFERENCE


def test_the_stored_format_1_file_reads_and_is_what_is_written(saved):
    assert read(saved(JSON, "a.json")) == PUMPS
    assert to_dict(PUMPS) == json.loads(JSON)


def test_every_reference_instance_comes_back_unchanged():
    paths = [path for path in REFERENCE.rglob("*.json") if path.parent.name != "general"]
    assert len(paths) > 30
    for path in paths:
        assert to_dict(from_dict(load_json(path))) == json.loads(path.read_text())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_json_is_known_by_its_content_in_any_unicode(saved, encoding):
    assert read(saved(JSON.replace("\n", "\r\n").encode(encoding), "a.txt")) == PUMPS


def test_float_noise_is_no_finer_grid(saved):
    text = changed(JSON, ("0.3", "0.30000000000000004"), ("[12,", "[11.999999999999998,"))
    assert read(saved(text, "a.json")) == PUMPS


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[30, 25]", "[30]", "lines[0].stations[1].time (machine 'lathe'): its length is 1"),
        ("[30, 25]", "[30, -2]", "stations[1].time[1] (machine 'lathe', product '007'): -2 is negative"),
        ("[30, 25]", "[NaN, 25]", "product 'P1'): nan is not a finite number"),
        ("[30, 25]", "[1e999, 25]", "inf is not a finite number"),
        ("[30, 25]", "[true, 25]", "expected a number, not True"),
        ("[30, 25]", "30", "time (machine 'lathe'): expected a list, not 30"),
        ("[30, 25]", "[0.3333, 25]", "--time-step"),
        pytest.param("[30, 25]", f"[{'9' * 5000}, 25]", "too many digits", id="5000 digits"),
        ("2.2", "2.2001", "idle_power (machine 'lathe'): 2.2001 has more than three decimals"),
        ('"idle_power": 2.2', '"idle_pwr": 2.2', "unknown key 'idle_pwr'; did you mean 'idle_power'?"),
        ('"idle_power": 2.2,', "", "(machine 'lathe'): the key 'idle_power' is missing"),
        ('"units"', '"unit"', "did you mean 'units'?"),
        ('"assembly"', '"asembly"', "did you mean 'assembly'?"),
        ('"on_time": 5', '"on_time": 5, "on_time": 6', "'on_time' is repeated in the object named 'lathe'"),
        ('"007"', '"P1"', "repeated product name 'P1'"),
        ('"007"', "7", "products[1]: a name must be text"),
        ('"washer"', '"press"', "repeated machine name 'press'"),
        ('"format": 1', '"format": 3, "shifts": []', "format 3 is newer"),
        ('"format": 1', '"format": true', "format: expected the number 1"),
        ('"format": 1', '"instance": {}, "points": []', "this is a result"),
        ("1}}", "1},}", "not valid JSON: a comma stands before"),
        ("1}}", "1", "cut off"),
        ("[30, 25]", "[30; 25]", "line 8, column 33: not valid JSON"),
    ],
)
def test_a_fault_is_named_once_with_its_place(refusal, old, new, message):
    found = refusal(changed(JSON, (old, new)), "a.json")
    assert message in found
    assert "\n" not in found


def test_all_faults_are_listed(refusal):
    message = refusal(changed(JSON, ("[12, 90]", "[-1, -2]"), ("[4, 0.3]", "[4]")), "a.json")
    assert message.splitlines()[0].endswith("a.json: 3 faults")
    assert message.splitlines()[3].startswith("  assembly.power")


def test_a_time_step_rounds_every_duration_up(saved):
    shop = read(saved(changed(JSON, ("[30, 25]", "[30.0001, 25.000000000000004]")), "a.json"), time_step=5)
    assert [machine.time for machine in shop.machines] == [(15, 90), (10, 0), (35, 25), (15, 20)]
    assert [machine.off_time for machine in shop.machines] == [0, 5, 5, 5]


def test_brackets_in_names_are_not_nesting(saved):
    name = '\\"' + "[" * 100 + "\\"
    assert read(saved(changed(JSON, ('"pumps"', json.dumps(name))), "a.json")).name == name


def test_reading_json_imports_nothing_heavy():
    code = (
        "import sys; from remanopt.instances.reading import read; read('example');"
        "print({'openpyxl', 'numba', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
