import importlib
import sys

import numba
import pytest
from numba.core import event

from remanopt.common import compiled

CALLEE = """
from remanopt.common.compiled import subroutine

@subroutine
def step(value):
    return value + {}
"""
CALLER = """
from callee import step
from remanopt.common.compiled import kernel

@kernel
def twice(value):
    return step(step(value))
"""


def loaded_kernel(folder, increment):
    (folder / "callee.py").write_text(CALLEE.format(increment))
    if not (folder / "caller.py").exists():
        (folder / "caller.py").write_text(CALLER)
    compiled._fingerprint.cache_clear()
    importlib.invalidate_caches()
    for name in "caller", "callee":
        sys.modules.pop(name, None)
    return importlib.import_module("caller").twice


def test_a_kernel_is_cached_until_what_it_calls_changes(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    assert loaded_kernel(tmp_path, 1)(0) == 2
    again = loaded_kernel(tmp_path, 1)
    assert (again(0), sum(again.stats.cache_hits.values())) == (2, 1)
    assert loaded_kernel(tmp_path, 100)(0) == 200


def refuse(*_, **__):
    raise OSError("cannot write")


def test_a_kernel_runs_when_the_disk_fills_up(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    twice = loaded_kernel(tmp_path, 1)
    monkeypatch.setattr("os.replace", refuse)
    assert twice(0) == 2


def test_an_unwritable_cache_never_runs_stale_code(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "a file").touch()
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "a file" / "cache"))
    assert loaded_kernel(tmp_path, 1)(0) == 2
    assert loaded_kernel(tmp_path, 100)(0) == 200
    assert not [*tmp_path.rglob("*.nb?"), *tmp_path.rglob("*.kernel")]


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-100], lambda data: data[:-9] + b"x" + data[-8:]]
)
def test_a_damaged_cache_file_is_a_miss_and_heals(tmp_path, monkeypatch, damage):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    loaded_kernel(tmp_path, 1)(0)
    (file,) = tmp_path.rglob("*.kernel")
    file.write_bytes(damage(file.read_bytes()))
    for hits in (0, 1):
        twice = loaded_kernel(tmp_path, 1)
        assert (twice(0), sum(twice.stats.cache_hits.values())) == (2, hits)


def test_a_subroutine_is_compiled_once_whoever_calls_it(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    @compiled.subroutine
    def inner(value, factor):
        if value < 0:
            raise OverflowError("negative")
        return value * factor

    @compiled.subroutine
    def middle(value):
        return inner(value, 3)

    @compiled.kernel
    def outer(value):
        return inner(value, 2) + middle(value)

    with event.install_recorder("numba:compile") as recorder:
        assert outer(1) == middle(1) + 2 == 5
    names = [each.data["dispatcher"].py_func.__name__ for _, each in recorder.buffer if each.is_start]
    assert sorted(names) == ["inner", "middle", "outer"]
    with pytest.raises(OverflowError, match="negative"):
        outer(-1)
