"""Reading instance, algorithm and run from the paths of files."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import takewhile
from pathlib import Path

from remanopt.common.errors import InputError, listed, shown, warn
from remanopt.schedules.result_file import RESULT_NAME

_RUN_WORDS = "run|seed|rep|trial"
_FILE_WORDS = "fun|var|front|pareto|pf|results?|out|output|solutions?|objectives?|points"
_ONLY_A_RUN = re.compile(rf"(?:(?:{_RUN_WORDS}|{_FILE_WORDS}|sheet|r|s)[-_. =]*)*\d*", re.IGNORECASE)
_NAMED_RUN = re.compile(rf"[-_. ]*(?<![^\W_])(?:{_RUN_WORDS})[-_ =]?\d+", re.IGNORECASE)
_CLOSING_NUMBER = re.compile(r"(.*?)([-_. ]*)(\d+)")
_NUMBERED_ALGORITHMS = ("nsga", "spea", "pesa", "gde")
_FIELDS = {
    "{instance}": "(?P<instance>[^/]+)",
    "{algorithm}": "(?P<algorithm>[^/]+)",
    "{run}": "(?P<run>[^/]+?)",
}
_NO_FRONTS = (
    ".html",
    ".png",
    ".svg",
    ".pdf",
    ".jpg",
    ".log",
    ".md",
    ".tex",
    ".py",
    ".m",
    ".sh",
    ".yaml",
    ".yml",
)


def files_in(path: str | os.PathLike[str], leaving: Iterable[Path] = ()) -> list[str]:
    """The file itself, or every front below a folder. A result's folder is one front."""
    if not os.path.isdir(path) or Path(path, RESULT_NAME).is_file():  # noqa: PTH112 (it never raises)
        return [str(path)]
    files: list[Path] = []
    passed: list[Path] = []
    left = {each.resolve() for each in leaving}
    for root, folders, names in os.walk(path):
        folders[:] = [name for name in folders if name[0] != "." and Path(root, name).resolve() not in left]
        if RESULT_NAME in names:
            files.append(Path(root, RESULT_NAME))
            continue
        for file in (Path(root, name) for name in names if not name.startswith((".", "~$"))):
            # jMetal writes each run twice: its points as FUN, and its orders as VAR.
            is_twin = "VAR" in file.name and file.name.replace("VAR", "FUN") in names
            if file.resolve() not in left:
                (passed if is_twin or file.suffix.lower() in _NO_FRONTS else files).append(file)
    if passed:
        warn(f"{path}: files that are not read: {listed(sorted(str(f.relative_to(path)) for f in passed))}")
    if not files:
        raise InputError(f"{path}: there is no front in this folder")
    return sorted(map(str, files), key=natural)


def natural(name: str) -> list[str]:
    """A key that sorts run2 before run10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


def by_pattern(pattern: str, file: str) -> dict[str, str]:
    """The fields of a pattern such as {instance}/{algorithm}/*, which the end of the path must fit."""
    pieces = re.split(r"(\{\w*\}|\*)", pattern.replace("\\", "/"))
    fields = [piece for piece in pieces if piece.startswith("{")]
    if not fields or len(set(fields)) < len(fields) or set(fields) - _FIELDS.keys():
        raise InputError(f"--group takes a path with {listed([*_FIELDS])} and *, not {shown(pattern)}")
    parts = ({**_FIELDS, "*": "[^/]*"}.get(piece, re.escape(piece)) for piece in pieces)
    wanted, path = re.compile(rf"(?:^|/){''.join(parts)}$"), Path(file).absolute().as_posix()
    if not (match := wanted.search(_without_suffix(path)) or wanted.search(path)):
        raise InputError(f"{file}: its path does not end as --group says: {shown(pattern)}")
    return match.groupdict()


def instance_in(file: str, names: str) -> str | None:
    """The last match in a path of the regular expression `names` that is not part of a longer word."""
    found = re.findall(rf"(?<![^\W_])({names})(?![^\W_])", Path(file).absolute().as_posix(), re.IGNORECASE)
    return str(found[-1]) if found else None


def algorithms(files: Sequence[str], instances: Sequence[str] = (), sheets: Sequence[str] = ()) -> list[str]:
    """Each file's algorithm: its path without what all share, its instance, and the number of its run."""
    paths = [Path(file).absolute().parts for file in files]
    levels = zip(*(path[:-1] for path in paths), strict=False)
    shared = len(list(takewhile(lambda level: len(set(level)) == 1, levels)))
    blank, names = [""] * len(files), []
    is_one_name = len({path[-1] for path in paths}) == 1 < len(set(paths))
    for path, instance, sheet in zip(paths, instances or blank, sheets or blank, strict=True):
        parts = [*path[shared:-1], *[_without_suffix(path[-1])] * (not is_one_name)]
        parts = [sheet] if len(set(paths)) == 1 and not _ONLY_A_RUN.fullmatch(sheet) else [*parts, sheet]
        parts = [_without(instance, part) for part in parts]
        has_run = any(_NAMED_RUN.search(p) or (_ONLY_A_RUN.fullmatch(p) and p[-1:].isdigit()) for p in parts)
        kept = [_NAMED_RUN.sub("", part).strip("-_. ") for part in parts if not _ONLY_A_RUN.fullmatch(part)]
        names.append(("/".join(kept), has_run))
    numbers = defaultdict(set)
    for name, _ in names:
        if match := _CLOSING_NUMBER.fullmatch(name):
            numbers[match[1]].add(int(match[3]))
    folder = paths[0][shared - 1] if paths and shared > 1 else "runs"
    return [(name if has_run else _without_number(name, numbers)) or folder for name, has_run in names]


def _without_suffix(name: str) -> str:
    return re.sub(r"\.[A-Za-z]+$", "", name)


def _without(instance: str, part: str) -> str:
    pattern = rf"[-_. ]*(?<![^\W_]){re.escape(instance)}(?![^\W_])"
    return re.sub(pattern, "", part, flags=re.IGNORECASE).strip("-_. ") if instance else part


def _without_number(name: str, numbers: dict[str, set[int]]) -> str:
    """The 2 of ga-2 is a run's. So is that of ga2 beside a ga1, but not that of NSGA2 beside NSGA3."""
    if not (match := _CLOSING_NUMBER.fullmatch(name)):
        return name
    stem, own = match[1], numbers[match[1]]
    if re.search(r"(?<![^\W_])v$", stem, re.IGNORECASE):  # a version
        return name
    is_counted = len(own) > 1 and (min(own) <= 1 or len(own) > 3)
    is_apart = bool(match[2]) and stem.lower().rpartition("/")[2] not in _NUMBERED_ALGORITHMS
    return stem if is_counted or is_apart else name
