"""The output folder of a run."""

import os
import tempfile
from pathlib import Path

from remanopt.common.errors import InputError
from remanopt.common.files import write_text
from remanopt.schedules.result import Result
from remanopt.schedules.result_file import RESULT_NAME, write_result

FRONT_NAME = "front.csv"
REPORT_NAME = "report.html"
NAMES = (RESULT_NAME, FRONT_NAME, REPORT_NAME)


class UnsavedError(InputError):
    """A finished run could not be written. Its `result` is not lost."""

    result: Result


def save(result: Result, folder: str | os.PathLike[str]) -> None:
    """Write result.json, front.csv and report.html. Each replaces an earlier one only once it is whole.

    Args:
        result: From `solve`, `evaluate` or `read_result`.
        folder: Where to write them.
    """
    save_front(result, Path(folder))
    from remanopt.reports.page import render_empty_page
    from remanopt.reports.report import report

    if result.front:
        report([result], Path(folder) / REPORT_NAME)
    else:
        write_text(Path(folder) / REPORT_NAME, render_empty_page(result))


def save_front(result: Result, folder: Path) -> None:
    from remanopt.reports.tables import write_front

    write_result(result, folder / RESULT_NAME)
    write_front(result, folder / FRONT_NAME)


def prepare(folder: Path) -> None:
    """Make the folder, and refuse it now if saving would fail later."""
    try:
        if folder.is_file():
            raise InputError(f"{folder}: the output must be a folder, but this is a file")
        for name in NAMES:
            if (folder / name).is_dir():
                raise InputError(f"{folder / name}: cannot be written: it is a folder")
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(b"probe")
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror or error}") from error
