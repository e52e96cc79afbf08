"""The runs of a comparison, each with its instance and algorithm, from folders, tables or Python."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from remanopt.audit.gauge import Gauge
from remanopt.common.errors import InputError, listed, shown, warn
from remanopt.instances.general import AnyShop, require_shop
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Schedule
from remanopt.validation import grouping
from remanopt.validation.submissions import columns, frames, objects, reading
from remanopt.validation.submissions.submission import Submission

Instances = Mapping[str, AnyShop] | Iterable[AnyShop | str | os.PathLike[str]] | str | os.PathLike[str]

_NUMBERED_BUILT_IN = r"paper-\d+x\d+-\d+|ta\d{3}"
_BUILT_IN = f"{_NUMBERED_BUILT_IN}|example-week|example"
_INSTANCE_FILES = (".json", ".csv", ".tsv", ".xlsx", ".xls", ".ods", ".txt", ".dat", ".fjs", "")


class Source(NamedTuple):
    """A file or an object, with what the caller says of it."""

    content: Any
    algorithm: str = ""
    instance: str = ""


class Entry(NamedTuple):
    instance: str
    algorithm: str
    submission: Submission


def sources_of(runs: Any, leaving: Sequence[Path] = (), algorithm: str = "") -> Iterator[Source]:
    """The runs in any form that `compare` takes. A folder's files in `leaving` are passed over."""
    is_table = frames.is_frame(runs) and not isinstance(runs, Mapping)
    if isinstance(runs, Mapping) and any(name in runs for name in (*columns.MEASURES, "start", "order")):
        is_table = True
    if isinstance(runs, str | os.PathLike):
        yield from (Source(file, algorithm) for file in grouping.files_in(runs, leaving))
    elif is_table or isinstance(runs, Result | Schedule):
        yield Source(runs, algorithm)
    elif isinstance(runs, Mapping):
        for name, own in runs.items():
            for source in sources_of(own, leaving, str(name)):
                yield source._replace(instance=source.instance or algorithm)
    elif isinstance(runs, Iterable):
        for run in runs:
            is_path = isinstance(run, str | os.PathLike)
            yield from sources_of(run, leaving, algorithm) if is_path else [Source(run, algorithm)]
    else:
        raise InputError(f"expected a folder, a table, or runs by algorithm, not {type(runs).__name__}")


def instances_of(given: Instances) -> dict[str, AnyShop | str]:
    """Shops, or their files, by name. A file's name is its own without the ending."""
    if isinstance(given, Mapping):
        return {str(name): shop for name, shop in given.items()}
    found: dict[str, AnyShop | str] = {}
    for each in [given] if isinstance(given, str | os.PathLike) else given:
        if not isinstance(each, str | os.PathLike):
            require_shop(each)
            found[each.name] = each
            continue
        files = [Path(each)]
        if os.path.isdir(each):  # noqa: PTH112 (it never raises)
            files = [
                f
                for f in sorted(Path(each).glob("[!.]*"))
                if f.is_file() and f.suffix.lower() in _INSTANCE_FILES
            ]
        for file in files:
            if found.setdefault(file.stem, str(file)) != str(file):
                raise InputError(f"{file} and {found[file.stem]} are both the instance {shown(file.stem)}")
    return found


@dataclass
class Collection:
    """With `shop` every run is for that one; else each names one of `instances`, or a built-in one."""

    gauge_for: Callable[[AnyShop], Gauge]
    read: Callable[[str], AnyShop]
    shop: AnyShop | None = None
    instances: dict[str, AnyShop | str] = field(default_factory=dict)
    pattern: str | None = None
    encoding: str | None = None
    gauges: dict[str, Gauge] = field(default_factory=dict)

    def entries(self, sources: Iterable[Source]) -> list[Entry]:
        entries = [entry for source in sources for entry in self._entries(source)]
        if not entries:
            raise InputError("there is no run to compare")
        unnamed = [entry for entry in entries if not entry.algorithm]
        names = iter(
            grouping.algorithms(
                [entry.submission.file or "runs" for entry in unnamed],
                [entry.instance for entry in unnamed],
                [entry.submission.labels.sheet for entry in unnamed],
            )
        )
        return [entry._replace(algorithm=entry.algorithm or next(names)) for entry in entries]

    def _entries(self, source: Source) -> Iterator[Entry]:
        content, is_path = source.content, isinstance(source.content, str | os.PathLike)
        fields = grouping.by_pattern(self.pattern, content) if self.pattern and is_path else {}
        named = source.instance or fields.get("instance", "")
        if self.shop:
            other = named or (is_path and grouping.instance_in(content, _NUMBERED_BUILT_IN))
            if other and other.casefold() != self.shop.name.casefold():
                where = content if is_path else "a run"
                warn(
                    f"{where}: it names the instance {shown(other)}, and is read as one for {self.shop.name}"
                )
            found = [(self.shop.name, run) for run in self._gauge(self.shop.name, self.shop).read(content)]
        else:
            found = list(self._of_any_instance(content, named or (self._in_path(content) if is_path else "")))
        given = source.algorithm or fields.get("algorithm", "")
        is_mixed = len({run.labels.algorithm for _, run in found}) > 1
        for instance, run in found:
            own = run.labels.algorithm
            yield Entry(instance, f"{given}/{own}" if given and is_mixed else given or own, run)

    def _of_any_instance(self, content: Any, name: str) -> Iterator[tuple[str, Submission]]:
        if not reading.is_table_or_file(content):
            shop = reading.shop_of(content)
            name = self._known(name or (shop.name if shop else ""), "a run", shop)
            yield from ((name, run) for run in self.gauges[name].read(content))
            return
        is_known = name.casefold() in map(str.casefold, self.instances) or re.fullmatch(
            _BUILT_IN, name.lower()
        )
        shop = self.gauges[self._known(name, str(content))].shop if is_known else None
        file, runs = reading.load(content, shop, self.encoding)
        if isinstance(runs, Result):
            name = self._known(name or runs.shop.name, file, runs.shop)
            yield name, objects.from_result(runs, self.gauges[name].shop, file)
            return
        seen: set[int] = set()
        for label in dict.fromkeys(run.labels.instance for run in runs):
            own_name = self._known(label or name, file)
            gauge, own = self.gauges[own_name], [run for run in runs if run.labels.instance == label]
            tables, objectives = {id(run.table) for run in own}, gauge.defaults.get("objectives")
            submissions = reading.from_runs(own, file, gauge.shop, objectives, warns=not tables <= seen)
            seen |= tables
            yield from ((own_name, run) for run in submissions)

    def _in_path(self, file: str) -> str:
        given = "|".join(map(re.escape, sorted(self.instances, key=len, reverse=True)))
        return (given and grouping.instance_in(file, given)) or grouping.instance_in(file, _BUILT_IN) or ""

    def _known(self, name: str, where: str, brought: AnyShop | None = None) -> str:
        """The instance's own name, now with a gauge. `brought` is the shop that a result has in it."""
        by_folded = {each.casefold(): each for each in [*self.gauges, *self.instances]}
        name = by_folded.get(name.casefold()) or by_folded.get(Path(name).stem.casefold()) or name
        if name not in self.gauges:
            given = self.instances.get(name) or brought or name
            is_built_in = re.fullmatch(_BUILT_IN, name.lower())
            if isinstance(given, str) and not (name in self.instances or is_built_in):
                cause = f"there is no instance {shown(name)}" if name else "its instance is not known"
                some = f", now {listed(list(self.instances))}" * bool(self.instances)
                raise InputError(
                    f"{where}: {cause}. Its path, or a column 'instance', must name a built-in one or one of "
                    f"--instances{some}"
                )
            self._gauge(name, self.read(given) if isinstance(given, str) else given)
        return name

    def _gauge(self, name: str, shop: AnyShop) -> Gauge:
        if name not in self.gauges:
            require_shop(shop)
            self.gauges[name] = self.gauge_for(shop)
        return self.gauges[name]
