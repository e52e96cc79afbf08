import json
from pathlib import Path

import numpy as np
import pytest

from remanopt.common.errors import InputError
from remanopt.schedules.result_file import from_dict, read_result, write_result
from remanopt.validation.checker.line_shop import check_schedule

SAMPLE = (
    Path(__file__).parents[1] / "data" / "formats" / "result-format-1.json"
)  # released: never regenerate it


def sample():
    return json.loads(SAMPLE.read_text(encoding="utf-8"))


def test_a_released_file_is_still_read():
    result = read_result(SAMPLE)
    assert result.front.objectives.tolist() == [[p["makespan"], p["energy"]] for p in sample()["points"]]
    assert result.complete
    assert np.isnan(result.front[0].start).sum() == 1
    for point in result.front:
        assert check_schedule(result.shop, point.start, result.rules, energy=point.energy).ok


def test_it_is_written_back_unchanged_and_found_in_its_folder(tmp_path):
    write_result(read_result(SAMPLE), tmp_path / "result.json")
    written = json.loads((tmp_path / "result.json").read_bytes())
    assert written["settings"].pop("certified_hypervolume") == 1
    assert written == sample()
    assert read_result(tmp_path).bound == read_result(SAMPLE).bound


def test_a_bare_file_claims_nothing():
    data = {key: sample()[key] for key in ("format", "instance", "rules", "points")}
    result = from_dict(data, "file")
    assert (result.complete, result.bound) == (False, ())


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data.update(format=3), "format: 3 is newer"),
        (lambda data: data.pop("rules"), "rules: this key is missing"),
        (lambda data: data.update(compete=True), "compete: there is no such key"),
        (lambda data: data.update(complete="yes"), "complete: .*boolean"),
        (lambda data: data.update(points=[]), "points: .*at least 1"),
        (lambda data: data.update(energy_floor=1), "energy_floor: 1 is not the instance's"),
        (lambda data: data["bound"].insert(0, [1]), r"bound\[0\]"),
        (lambda data: data["rules"].update(sequencing="any"), "rules.sequencing"),
        (lambda data: data["points"][1].update(energy=float("nan")), r"points\[1\].energy: .*finite"),
        (lambda data: data["points"][1].update(energy=10**400), r"points\[1\].energy"),
        (lambda data: data["points"][1]["start"].pop(), r"points\[1\].start: expected 4 rows"),
        (lambda data: data["points"][0]["start"][2].append(1), r"start\[2\]: expected 3 starts"),
        (lambda data: data["points"][0]["start"][2].insert(0, "1"), r"start\[2\]\[0\]: .*number"),
        (lambda data: data["instance"].pop("assembly"), "instance.*assembly"),
    ],
)
def test_damage_is_named(damage, message):
    data = sample()
    damage(data)
    with pytest.raises(InputError, match=f"(?s)^file: .*{message}"):
        from_dict(data, "file")


def test_an_instance_is_not_a_result():
    with pytest.raises(InputError, match="it is an instance"):
        from_dict(sample()["instance"], "file")
