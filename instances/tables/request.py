"""What the caller says about an instance, beside its file."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from remanopt.common.errors import InputError, shown, suggestion
from remanopt.common.tables.header import Naming, folded, forms_of
from remanopt.common.values import as_time_step
from remanopt.instances.tables.vocabulary import GENERAL_COLUMNS, OPERATIONS, SETTINGS, SHEETS, Sheet

FilePath = str | os.PathLike[str]

_COLUMNS = {name for sheet in (OPERATIONS, *SHEETS.values()) for name in (*sheet.required, *sheet.optional)}


@dataclass(frozen=True)
class Request:
    """The arguments of `read`. `files` and `settings` hold only what is given, by sheet and by setting."""

    pick: str | int | None = None
    time_step: float | None = None
    encoding: str | None = None
    layout: str | None = None
    files: Mapping[str, FilePath] = field(default_factory=dict)
    settings: Mapping[str, object] = field(default_factory=dict)
    price_column: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    ignore: Iterable[str] = ()

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> "Request":
        """From the keywords of `read`."""
        given = {key: value for key, value in options.items() if value is not None}
        files = {key: given.pop(key) for key in SHEETS if key in given}
        settings: dict[str, object] = {key: given.pop(key) for key in SETTINGS if key in given}
        return cls(
            time_step=as_time_step(given.pop("time_step", None)), files=files, settings=settings, **given
        )

    def __post_init__(self) -> None:
        for sheet, path in self.files.items():
            if not isinstance(path, str | os.PathLike):
                raise InputError(f"{sheet}: expected a file's path, not a {type(path).__name__}")
        if not isinstance(self.columns, Mapping):
            raise InputError(
                f"columns: expected a heading for each column, by name, not {shown(self.columns)}"
            )
        if not isinstance(self.ignore, Iterable):
            raise InputError(f"ignore: expected names of columns or sheets, not {shown(self.ignore)}")
        object.__setattr__(self, "columns", {_column(key): str(text) for key, text in self.columns.items()})
        names = [self.ignore] if isinstance(self.ignore, str) else self.ignore
        object.__setattr__(self, "ignore", tuple(map(str, names)))

    @property
    def adds_anything(self) -> bool:
        return bool(self.files or self.settings or self.price_column)

    @cached_property
    def ignored(self) -> frozenset[str]:
        return frozenset(map(folded, self.ignore))

    def ignores(self, heading: str) -> bool:
        """Whether this heading is left out, by itself or as the column that it stands for."""
        sheets = (OPERATIONS, *SHEETS.values())
        aliases = (
            names for sheet in sheets for key, names in sheet.aliases.items() if folded(key) in self.ignored
        )
        return not forms_of(heading).isdisjoint(self.ignored.union(*aliases))

    def naming(self, sheet: Sheet) -> Naming:
        return Naming(
            sheet.aliases, self.columns, self.ignored, GENERAL_COLUMNS if sheet is OPERATIONS else ()
        )


def _column(name: object) -> str:
    for column in _COLUMNS:
        if folded(column) == folded(str(name)):
            return column
    raise InputError(
        f"--column takes NAME=HEADING, as in 'machine=Work centre', but there is no column {shown(name)}"
        + suggestion(str(name), _COLUMNS)
    )
