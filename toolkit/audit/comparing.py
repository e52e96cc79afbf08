"""`compare`: a paper's tables, from the runs of several algorithms on one instance or many."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from remanopt.audit.gauge import Gauge, Measured
from remanopt.audit.run_collection import Collection, Entry, Instances, Source, instances_of, sources_of
from remanopt.audit.terms import asked_for, described, terms_of
from remanopt.common.errors import InputError, listed, warn
from remanopt.engine import settings
from remanopt.instances.fingerprint import fingerprint
from remanopt.instances.general import AnyShop
from remanopt.instances.reading import read
from remanopt.schedules.objectives import GivenObjectives
from remanopt.schedules.problem import Problem
from remanopt.schedules.result import Result
from remanopt.schedules.result_file import RESULT_NAME, read_result
from remanopt.schedules.rules import Convention, Sequencing
from remanopt.validation import library
from remanopt.validation.comparison import Comparison, MeasuredRun
from remanopt.validation.submissions.reading import Submittable, shop_of
from remanopt.validation.submissions.result_claims import scope_of
from remanopt.validation.submissions.submission import Submission

_Task = tuple[Gauge, list[Submission]]
_QUICK_RUNS = 500  # so many bare fronts are measured sooner than a process starts


def compare(
    runs: Mapping[str, Any] | Submittable,
    reference: Submittable | None = None,
    *,
    shop: AnyShop | None = None,
    exact: bool = False,
    sequencing: Sequencing | None = None,
    switching: bool | None = None,
    time_limit: float | None = None,
    encoding: str | None = None,
    out: str | os.PathLike[str] | None = None,
    instances: Instances = (),
    group: str | None = None,
    jobs: int | None = None,
    objectives: GivenObjectives = None,
    **convention: Unpack[Convention],
) -> Comparison:
    """Compare algorithms by the fronts of their runs, on one instance or on many.

    Args:
        runs: `{algorithm: runs}` or `{instance: {algorithm: runs}}`, each run in any form that `gap` takes.
            Or a folder tree; or a file or a data frame with the columns instance, algorithm and run.
        reference: As for `gap`; or a folder of results, such as `reference` writes, for many instances.
        shop: The one shop that all runs are for, if there is one.
        exact: Vouches that `reference` is the exact front.
        sequencing: As for `gap`.
        switching: As for `gap`.
        time_limit: Seconds for computing each reference, and as many for timing each run's orders.
        encoding: Of text files, where it is not recognised.
        out: A folder for the tables, as Markdown, CSV and LaTeX.
        instances: Those that are not built in: shops, files or a folder, or shops by name.
        group: What the ends of the paths mean, such as "{instance}/{algorithm}/*".
        jobs: Cores to use. By default all.
        objectives: As for `gap`.
        convention: As for `gap`.
    """
    named = instances_of(instances)
    sources = list(sources_of(runs, own_files(out, reference, named)))
    if shop is None and not named and not any(source.instance for source in sources):
        shop = _only_shop(sources, reference)
    keywords = {"sequencing": sequencing, "switching": switching, "objectives": objectives, **convention}
    gauge_for = gauging(keywords, reference, exact, time_limit, encoding)
    collection = Collection(gauge_for, read, shop, named, group, encoding)
    comparison = Comparison.of(measured_runs(collection, collection.entries(sources), jobs))
    if out is not None:
        comparison.save(out)
    return comparison


def own_files(out: object, reference: object, instances: Mapping[str, AnyShop | str]) -> list[Path]:
    """What may lie in a folder of runs without being one."""
    return [
        Path(each) for each in (out, reference, *instances.values()) if isinstance(each, str | os.PathLike)
    ]


def gauging(
    keywords: Mapping[str, Any],
    reference: Submittable | None,
    exact: bool,
    time_limit: float | None,
    encoding: str | None,
) -> Callable[[AnyShop], Gauge]:
    """What makes the gauge of each shop."""
    results = _results_in(reference)
    served: list[str] = []

    def gauge_for(shop: AnyShop) -> Gauge:
        gauge = Gauge(shop, asked_for(shop, **keywords), time_limit=time_limit, encoding=encoding)
        if results is None:
            served.append(shop.name)
            if reference is not None and len(served) > 1:
                raise InputError(f"one reference cannot serve {listed(served)}: give a folder of results")
            return gauge.against(reference, exact)
        wanted = fingerprint(shop, any_order=True), terms_of(Problem.of(shop, **gauge.asked))
        if file := next((file for file, about in results.items() if about == wanted), None):
            return gauge.against(file, exact)
        warn(f"{reference}: it has no result for {shop.name} under these rules")
        return gauge

    return gauge_for


def measured_runs(collection: Collection, entries: Sequence[Entry], jobs: int | None) -> list[MeasuredRun]:
    """In the order of the entries. Instances that need a search or a timing are measured side by side."""
    cores, names = settings.cores(jobs), list(dict.fromkeys(entry.instance for entry in entries))
    tasks = {
        name: (
            replace(collection.gauges[name], jobs=cores),
            [e.submission for e in entries if e.instance == name],
        )
        for name in names
    }
    _warn_of_uneven(entries, tasks)
    slow = {name: task for name, task in tasks.items() if len(tasks) > 1 and cores > 1 and _is_slow(task)}
    done = _side_by_side(slow, cores) if len(slow) > 1 else {}
    measured = {name: iter(done.get(name) or _measure(task)) for name, task in tasks.items()}
    return [MeasuredRun(e.instance, e.algorithm, *next(measured[e.instance])) for e in entries]


def _measure(task: _Task) -> list[Measured]:
    return task[0].measure(task[1])


def _is_slow(task: _Task) -> bool:
    gauge, runs = task
    if any(run.orders for run in runs) or sum(1 + len(run.schedules) for run in runs) > _QUICK_RUNS:
        return True
    return not (gauge.reference or library.find_for(gauge.problem_for(runs[0])))


def _side_by_side(tasks: Mapping[str, _Task], cores: int) -> dict[str, list[Measured]]:
    from remanopt.batch import run_tasks

    names, done = list(tasks), {}
    shares = [(replace(gauge, jobs=max(1, cores // len(tasks))), runs) for gauge, runs in tasks.values()]
    with closing(run_tasks(_measure, shares, jobs=cores)) as outcomes:
        for outcome in outcomes:
            if outcome.value is None:
                raise InputError(f"{names[outcome.index]}: {outcome.error}")
            done[names[outcome.index]] = outcome.value
    return done


def _warn_of_uneven(entries: Sequence[Entry], tasks: Mapping[str, _Task]) -> None:
    present = {(entry.instance, entry.algorithm) for entry in entries}
    algorithms = dict.fromkeys(entry.algorithm for entry in entries)
    if absent := [
        f"{each} on {name}" for name in tasks for each in algorithms if (name, each) not in present
    ]:
        warn(f"there are no runs of {listed(absent)}; such an instance is left out of the ranks")
    for name, (gauge, runs) in tasks.items():
        distinct = {repr(run.terms): run for run in runs}.values()
        if len(rules := sorted({described(gauge.problem_for(run)) for run in distinct})) > 1:
            warn(f"{name}: its runs differ in their rules, and so in their references: {'; '.join(rules)}")


def _is_tree(path: object) -> bool:
    is_folder = isinstance(path, str | os.PathLike) and os.path.isdir(path)  # noqa: PTH112 (it never raises)
    return is_folder and not Path(str(path), RESULT_NAME).exists()


def _results_in(reference: Any) -> dict[str, tuple[str, Mapping[str, Any]]] | None:
    """The shop and the terms of each result below a folder that can be a reference."""
    if not _is_tree(reference):
        return None
    found = {}
    for file in sorted(Path(reference).rglob(RESULT_NAME)):
        if (result := read_result(file)).front and not scope_of(result):
            found[str(file)] = fingerprint(result.shop, any_order=True), terms_of(result.problem)
    return found


def _only_shop(sources: Iterable[Source], reference: object) -> AnyShop | None:
    """That of the reference; or that of the results among the runs, if they have just one."""
    if not _is_tree(reference) and (shop := shop_of(reference)):
        return shop
    contents = [source.content for source in sources]
    if all(isinstance(each, Result) or str(each).endswith(".json") for each in contents):
        return None  # each brings its own
    shops = {fingerprint(shop, any_order=True): shop for shop in filter(None, map(shop_of, contents))}
    return shops.popitem()[1] if len(shops) == 1 else None
