"""Submissions from a file, or from whatever a Python caller has at hand."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from remanopt.common import limits
from remanopt.common.decoding import decode
from remanopt.common.errors import InputError, listed, shown, warn
from remanopt.common.files import read_bytes
from remanopt.common.json_text import parse_json
from remanopt.instances.general import AnyShop
from remanopt.schedules import result_file
from remanopt.schedules.objectives import Objectives, objectives_of
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Schedule
from remanopt.validation.submissions import frames, objects
from remanopt.validation.submissions.finding import find_sheets
from remanopt.validation.submissions.runs import Run, runs_of
from remanopt.validation.submissions.submission import Labels, Submission
from remanopt.validation.submissions.tables import submission_of

Submittable = str | os.PathLike[str] | Result | Schedule | Iterable[Any] | np.ndarray[Any, Any]


def submit_runs(
    source: Submittable, shop: AnyShop, objectives: Objectives | None = None, encoding: str | None = None
) -> list[Submission]:
    """One submission for each run in `source`. Bare points have these `objectives`, by default the shop's."""
    if not is_table_or_file(source):
        return [objects.from_object(source, shop, starts=False)]
    file, content = load(source, shop, encoding)
    if isinstance(content, Result):
        return [objects.from_result(content, shop, file)]
    return from_runs(_for_shop(content, shop, file), file, shop, objectives)


def submit(
    source: Submittable,
    shop: AnyShop,
    *,
    objectives: Objectives | None = None,
    encoding: str | None = None,
    starts: bool = False,
) -> Submission:
    """All of `source` as one submission, whatever runs it has.

    With `starts`, an array in the shape of a schedule is one, even if it has two columns.
    """
    if not is_table_or_file(source):
        return objects.from_object(source, shop, starts)
    return pooled(submit_runs(source, shop, objectives, encoding))


def pooled(runs: Sequence[Submission]) -> Submission:
    """The runs of one file together."""
    first = runs[0]
    if len(runs) == 1:
        return first
    if any(run.terms != first.terms for run in runs):
        raise InputError(f"{first.file}: its runs are not all under the same rules")
    is_paired = len({(bool(run.orders), bool(len(run.points))) for run in runs}) == 1
    if not is_paired and not all(len(run.points) for run in runs):
        raise InputError(f"{first.file}: some of its runs are points, and some are orders")
    return replace(
        first,
        schedules=tuple(
            each._replace(label=", ".join(filter(None, [str(run.labels), each.label])))
            for run in runs
            for each in run.schedules
        ),
        points=np.concatenate([run.points for run in runs]),
        rounding=np.concatenate([np.broadcast_to(run.rounding, run.points.shape) for run in runs]),
        orders=tuple(order for run in runs for order in run.orders if is_paired),
        notes=tuple(dict.fromkeys(note for run in runs for note in run.notes)),
        labels=Labels(),
    )


def is_table_or_file(source: object) -> bool:
    is_table = frames.is_frame(source) and frames.has_header(source) and not objects.is_schedule_dict(source)
    return is_table or isinstance(source, str | os.PathLike)


def load(source: Any, shop: AnyShop | None, encoding: str | None) -> tuple[str, Result | list[Run]]:
    """The name of a file or a data frame, and the result or the runs in it."""
    if frames.is_frame(source):
        file, data, encoding = frames.FRAME, frames.as_csv(source), "utf-8-sig"
    else:
        file = str(Path(source, result_file.RESULT_NAME) if os.path.isdir(source) else source)  # noqa: PTH112
        data = read_bytes(file, limits.RESULT_BYTES)
    looks_like_json = re.match(rb"[\s\x80-\xff]*\{", data[:1000].replace(b"\0", b""))
    if looks_like_json or (file.lower().endswith(".json") and data.strip()):
        return file, result_file.from_dict(parse_json(decode(data, file, encoding), file), file)
    if len(data) > limits.FILE_BYTES:
        most = limits.FILE_BYTES // limits.MEGABYTE
        raise InputError(f"{file}: the table is too large: the limit is {most} MB")
    return file, [run for sheet in find_sheets(file, data, shop, encoding) for run in runs_of(sheet)]


def from_runs(
    runs: Sequence[Run], file: str, shop: AnyShop, objectives: Objectives | None, warns: bool = True
) -> list[Submission]:
    """Runs of one file, all on one shop. With `warns`, each table's unread columns are named."""
    firsts = {id(run.table): run for run in reversed(runs)}
    objectives = objectives or objectives_of(shop)
    return [
        submission_of(run, file, shop, objectives, warns and firsts[id(run.table)] is run) for run in runs
    ]


def shop_of(source: object) -> AnyShop | None:
    """The shop that a result, a schedule or a result file is for."""
    if isinstance(source, Result | Schedule):
        return source.shop
    if isinstance(source, str | os.PathLike) and (Path(source).suffix == ".json" or Path(source).is_dir()):
        return result_file.read_result(source).shop
    return None


def _for_shop(runs: list[Run], shop: AnyShop, file: str) -> list[Run]:
    """Of a table that names instances, only this one's."""
    names = list(dict.fromkeys(run.labels.instance for run in runs))
    own = [
        name
        for name in names
        if not name or shop.name.casefold() in (name.casefold(), Path(name).stem.casefold())
    ]
    others = listed([shown(name) for name in names if name not in own])
    if others and own:
        warn(f"{file}: the rows of other instances than {shop.name} are left out: {others}")
    elif len(names) > 1:
        raise InputError(
            f"{file}: it has no rows for {shop.name}, only for {others}; `compare` takes them all"
        )
    elif others:
        warn(f"{file}: it names the instance {others}, and is read as one for {shop.name}")
    return [run for run in runs if not own or run.labels.instance in own]
