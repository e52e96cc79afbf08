"""The finished runs of a study, one file each, so that it resumes and studies share their runs."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from pydantic import BaseModel, ValidationError

from remanopt.common.files import write_text
from remanopt.common.version import __version__
from remanopt.schedules.schedule import Floats
from remanopt.studies.runs import Record, Trial
from remanopt.validation.indicators import non_dominated

Records = Mapping[Trial, Record]


class _File(BaseModel):
    version: str
    run: Trial
    record: Record


def load(folder: Path, run: Trial) -> Record | None:
    """The stored record, unless it is missing, damaged or from another version."""
    try:
        stored = _File.model_validate_json((folder / f"{run}.json").read_bytes())
    except (OSError, ValidationError):
        return None
    return (
        stored.record if (stored.version, stored.run) == (__version__, run) and stored.record.front else None
    )


def store(folder: Path, run: Trial, record: Record) -> None:
    write_text(folder / f"{run}.json", _File(version=__version__, run=run, record=record).model_dump_json())


def merged(records: Records, runs: Iterable[Trial]) -> Floats:
    """The non-dominated points of several runs together."""
    return non_dominated([point for run in runs for point in records[run].front])
