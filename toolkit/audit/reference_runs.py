"""`reference`: the best fronts of many shops, kept in a folder that a rerun only ever improves."""

import os
import re
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from remanopt import methods
from remanopt.audit.reference_choice import fine_points
from remanopt.batch import run_tasks
from remanopt.common.errors import InputError
from remanopt.engine import saving, settings
from remanopt.instances.fingerprint import fingerprint
from remanopt.instances.reading import read
from remanopt.instances.shop import Shop
from remanopt.reports.tables import write_front
from remanopt.schedules.result import Result
from remanopt.schedules.result_file import RESULT_NAME, read_result
from remanopt.schedules.rules import Rules, Sequencing
from remanopt.validation import library
from remanopt.validation.merging import merge
from remanopt.validation.submissions.reading import submit
from remanopt.validation.submissions.verdict import require_valid

Instance = Shop | str | os.PathLike[str]
Reader = Callable[[str | os.PathLike[str]], Shop]
Status = Literal["new", "improved", "unchanged", "unreadable", "failed"]

_CHECKPOINTS = "unfinished"


@dataclass(frozen=True)
class Standing:
    """Where one instance stands after its turn. Its front is the result in `folder`."""

    name: str
    status: Status
    folder: Path | None = None
    points: int = 0
    complete: bool = False
    seconds: float = 0
    error: str | None = None


def reference(
    instances: Instance | Iterable[Instance],
    out: str | os.PathLike[str],
    *,
    method: str = "auto",
    time_limit: float | None = None,
    seed: int = 1,
    points: settings.Points = None,
    sequencing: Sequencing = "permutation",
    switching: bool = True,
    from_library: bool = False,
    jobs: int | None = None,
    cluster: str | None = None,
    progress: Callable[[Standing], object] | None = None,
    reader: Reader = read,
) -> list[Standing]:
    """Solve each instance for `time_limit` seconds, and merge its front into `out/NAME/result.json`.

    A complete front is not solved again, and the least searched go first, so a rerun resumes.
    `from_library` starts from the built-in front, where there is one. `reader` opens the files.
    """
    rules, cores = Rules(sequencing, switching), settings.cores(jobs)
    options: dict[str, Any] = {"method": method, "time_limit": settings.seconds(time_limit), **vars(rules)}
    methods.find(method, {})
    settings.whole("seed", seed, least=0)
    if points not in (None, "all"):
        settings.whole("points", points, least=2)
    saving.prepare(Path(out))
    standings: dict[int, Standing] = {}

    def settle(index: int, standing: Standing) -> None:
        standings[index] = standing
        if progress:
            progress(standing)

    waiting: list[tuple[int, _Store]] = []
    for index, opened in enumerate(_open_all(instances, reader, rules, Path(out), from_library)):
        if isinstance(opened, Standing):
            settle(index, opened)
        else:
            waiting.append((index, opened))
    waiting.sort(key=lambda item: item[1].seconds)
    options["jobs"] = 1 if cluster else max(1, cores // max(1, len(waiting)))
    tasks = [store.task(seed, points, saves=not cluster) | options for _, store in waiting]
    try:
        with closing(run_tasks(_solve, tasks, jobs=jobs, cluster=cluster)) as outcomes:
            for outcome in outcomes:
                index, store = waiting[outcome.index]
                settle(index, store.finish(outcome.value, outcome.error))
    except KeyboardInterrupt:
        for _, store in waiting:
            store.take_checkpoint()
        raise
    return [standings[index] for index in sorted(standings)]


def _open_all(
    instances: Instance | Iterable[Instance], reader: Reader, rules: Rules, out: Path, from_library: bool
) -> Iterator["_Store | Standing"]:
    """For each distinct instance, its store if there is work to do, and else where it stands."""
    taken: dict[str, str] = {}
    for instance in [instances] if isinstance(instances, Shop | str | os.PathLike) else instances:
        name = instance.name if isinstance(instance, Shop) else Path(instance).stem
        try:
            shop = instance if isinstance(instance, Shop) else reader(instance)
            if folder := _folder_for(shop, rules, out, name, taken):
                store = _Store(shop, rules, folder, from_library)
                yield store.standing() if store.is_complete else store
        except InputError as error:
            yield Standing(name, "unreadable", error=str(error))


def _solve(arguments: dict[str, Any]) -> Result:
    from remanopt.solving import solve

    return solve(**arguments)


class _Store:
    """One instance's folder."""

    def __init__(self, shop: Shop, rules: Rules, folder: Path, from_library: bool) -> None:
        self.shop, self.rules, self.folder = shop, rules, folder
        saving.prepare(folder)
        self.first = self.best = self._read(folder)
        if self.best:  # a kill may have come between the two files
            write_front(self.best, folder / saving.FRONT_NAME)
        if from_library and library.find(shop, rules, any_order=False):
            stored = library.stored_front(shop, sequencing=rules.sequencing, switching=rules.switching)
            self._keep(stored, max(self.seconds, stored.seconds))
        self.take_checkpoint()

    @property
    def is_complete(self) -> bool:
        return self.best is not None and self.best.complete

    @property
    def seconds(self) -> float:
        return self.best.seconds if self.best else 0

    def task(self, seed: int, points: settings.Points, saves: bool) -> dict[str, Any]:
        return {
            "shop": self.shop,
            "seed": max(seed, self.best.seed + 1) if self.best else seed,  # a rerun searches elsewhere
            "points": fine_points(self.shop) if points is None else points,
            "start_from": self.best,
            "out": self.folder / _CHECKPOINTS if saves else None,
        }

    def finish(self, result: Result | None, error: str | None) -> Standing:
        try:
            if result:
                self._keep(result, self.seconds + result.seconds)
                shutil.rmtree(self.folder / _CHECKPOINTS, ignore_errors=True)
            else:
                self.take_checkpoint()
        except InputError as fault:
            error = str(fault)
        if result and result.stopped == "failed":
            error = "the solver failed; what it had found is kept"
        return replace(self.standing(), status="failed", error=error) if error else self.standing()

    def take_checkpoint(self) -> None:
        """Keep what a solve saved before it was stopped."""
        if not self.is_complete and (result := self._read(self.folder / _CHECKPOINTS)):
            self._keep(result, self.seconds + result.seconds)
        shutil.rmtree(self.folder / _CHECKPOINTS, ignore_errors=True)

    def standing(self) -> Standing:
        if not self.best:
            return Standing(self.folder.name, "failed")
        status: Status = "new"
        if self.first:
            status = "unchanged" if _substance(self.first) == _substance(self.best) else "improved"
        points, complete = len(self.best.front), self.best.complete
        return Standing(self.folder.name, status, self.folder, points, complete, self.seconds)

    def _keep(self, result: Result, seconds: float) -> None:
        stored = self._read(self.folder)  # afresh, since another batch may share the folder
        best = replace(merge(stored, result) if stored else result, seconds=round(seconds, 3))
        saving.save_front(best, self.folder)
        self.best = best

    def _read(self, folder: Path) -> Result | None:
        if not (folder / RESULT_NAME).exists():
            return None
        submission = submit(folder / RESULT_NAME, self.shop)
        if submission.rules != self.rules:
            raise InputError(f"{submission.file}: it is not a result under {self.rules}; move it away")
        require_valid(submission, self.rules, "the stored front is left as it is, since it")
        return submission.result


def _substance(result: Result) -> object:
    return result.front.objectives.tolist(), result.bound


def _folder_for(shop: Shop, rules: Rules, out: Path, name: str, taken: dict[str, str]) -> Path | None:
    """Named after the instance, and after its content too if that name is another's. None for a repeat."""
    content = fingerprint(shop)
    safe = re.sub(r"[^\w.-]+", "_", name)[:60].strip(".") or "shop"
    plain, marked = (out / f"{stem}{library.rules_suffix(rules)}" for stem in (safe, f"{safe}-{content[:8]}"))
    owner = taken.get(plain.name.casefold())
    if owner is None and (plain / RESULT_NAME).exists():
        owner = fingerprint(read_result(plain).shop)
    folder = plain if owner in (None, content) and not marked.exists() else marked
    key = folder.name.casefold()  # some file systems ignore case
    if key in taken:
        return None
    taken[key] = content
    return folder
