import json
import runpy
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import remanopt
from remanopt.validation import confirmations, library
from support.fronts import EXACT, NAME

SCRIPT = Path(__file__).parents[2] / "benchmarks" / "confirm_library.py"


@pytest.fixture
def entry(tmp_path, monkeypatch):
    shutil.copy(library.FOLDER / f"{NAME}.npz", tmp_path)
    monkeypatch.setattr(library, "FOLDER", tmp_path)
    (entry,) = library.stored_fronts()
    return entry


def test_every_recorded_confirmation_is_of_the_front_that_is_stored():
    recorded = json.loads((library.FOLDER / confirmations.RECORD_NAME).read_text())
    confirmed = [entry for entry in library.stored_fronts() if entry.confirmed_by]
    assert {entry.file.stem for entry in confirmed} == set(recorded)
    assert all(entry.complete for entry in confirmed)


def test_a_confirmation_lapses_when_the_entry_is_replaced(entry):
    other = Path(library.__file__).parent / "data" / "paper-4x2-2.npz"
    assert entry.confirmed_by is None
    assert runpy.run_path(str(SCRIPT))["confirm"](entry, 600)
    assert entry.confirmed_by == "cpsat"
    shutil.copy(other, entry.file)
    assert entry.confirmed_by is None


def test_a_false_proof_is_reported_and_not_confirmed(entry, monkeypatch):
    monkeypatch.setattr(remanopt, "stored_front", lambda *_, **__: replace(EXACT, front=EXACT.front[1:]))
    with pytest.raises(SystemExit, match="disagrees"):
        runpy.run_path(str(SCRIPT))["confirm"](entry, 600)
    assert entry.confirmed_by is None
