"""`reference`: the best fronts of many shops, kept in a folder that a rerun only ever improves."""

import os
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from remanopt import methods
from remanopt.audit.proof_keeping import keeps_proofs, stored_proof
from remanopt.audit.reference_choice import fine_points
from remanopt.audit.reference_folder import ReferenceFolder
from remanopt.audit.reference_folder import Standing as Standing
from remanopt.audit.reference_names import FolderNames
from remanopt.audit.reference_task import Harvest, Task, perform
from remanopt.batch import Outcome, run_tasks
from remanopt.cluster import connect
from remanopt.common.errors import InputError, warn
from remanopt.engine import saving, settings
from remanopt.instances.general import AnyShop
from remanopt.instances.reading import read
from remanopt.schedules.objectives import GivenObjectives
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Convention, Rules, Sequencing

Instance = AnyShop | str | os.PathLike[str]
Reader = Callable[[str | os.PathLike[str]], AnyShop]
Outcomes = Generator[Outcome[Task, Harvest], None, None]


def reference(
    instances: Instance | Iterable[Instance],
    out: str | os.PathLike[str],
    *,
    method: str = "auto",
    time_limit: float | None = None,
    seed: int = 1,
    points: settings.Points = None,
    sequencing: Sequencing | None = None,
    switching: bool = True,
    from_library: bool = False,
    jobs: int | None = None,
    cluster: str | None = None,
    progress: Callable[[Standing], object] | None = None,
    reader: Reader = read,
    objectives: GivenObjectives = None,
    **convention: Unpack[Convention],
) -> list[Standing]:
    """Solve each instance, and merge its front into `out/NAME/result.json`. Returns where each one stands.

    A complete front is not solved again, and the least searched go first. With auto and bnb, a second call
    goes on with the proofs where the first one stopped.

    Args:
        instances: Shops, files or built-in names.
        out: The folder that holds one folder for each instance.
        method: As for `solve`.
        time_limit: Seconds for each instance, by default 60.
        seed: Of the first run. Each later one takes the next.
        points: The most points that a run keeps, or "all". By default, 2 million start times' worth.
        sequencing: As for `solve`.
        switching: Whether a machine may be switched off in a gap.
        from_library: Whether to start from the built-in front, where there is one.
        jobs: The cores to use here. By default all, or one beside a cluster.
        cluster: A Dask scheduler's address. Its workers take whole instances, or the subproblems of the proof
            if only one instance is left.
        progress: Called with each instance's standing, as soon as that is known.
        reader: Opens a file or a built-in name.
        objectives: As for `solve`.
        convention: `on_from`, `on_until`, `first_cycle` and `base_power`, as in `Rules`.
    """
    Rules(sequencing or "permutation", switching, **convention)
    seconds, cores = settings.seconds(time_limit), settings.cores(1 if cluster and jobs is None else jobs)
    methods.find(method, {})
    settings.whole("seed", seed, least=0)
    if points not in (None, "all"):
        settings.whole("points", points, least=2)
    saving.prepare(Path(out))
    names, standings = FolderNames(Path(out)), dict[int, Standing]()

    def settle(index: int, standing: Standing) -> None:
        standings[index] = standing
        if progress:
            progress(standing)

    def task_for(folder: ReferenceFolder) -> Task:
        problem, best = folder.problem, folder.best
        return Task(
            problem=problem,
            method=method,
            seconds=seconds,
            seed=max(seed, best.seed + 1) if best else seed,  # a rerun searches elsewhere
            jobs=cores,
            points=fine_points(problem.shop) if points is None else points,
            best=best,
            proof=stored_proof(folder.path, problem, best) if keeps_proofs(method, problem) else None,
            folder=folder.path,
        )

    waiting: list[tuple[int, ReferenceFolder, Task]] = []
    for index, given in enumerate(
        [instances] if isinstance(instances, AnyShop | str | os.PathLike) else instances
    ):
        name = given.name if isinstance(given, AnyShop) else Path(given).stem
        try:
            shop = given if isinstance(given, AnyShop) else reader(given)
            problem = Problem.of(shop, sequencing, switching, objectives, **convention)
            if not (path := names.take(problem, name)):
                continue
            folder = ReferenceFolder(problem, path, from_library)
            if not folder.is_complete:
                waiting.append((index, folder, task_for(folder)))
                continue
            standing = folder.standing()
        except InputError as error:
            standing = Standing(name, "unreadable", error=str(error))
        settle(index, standing)
    _work_off(waiting, cores, cluster, settle)
    return [standings[index] for index in sorted(standings)]


def _work_off(
    waiting: list[tuple[int, ReferenceFolder, Task]],
    cores: int,
    cluster: str | None,
    settle: Callable[[int, Standing], None],
) -> None:
    waiting.sort(key=lambda item: item[1].seconds)
    try:
        with closing(_outcomes([task for _, _, task in waiting], cores, cluster)) as outcomes:
            for outcome in outcomes:
                index, folder, _ = waiting[outcome.index]
                settle(index, folder.finish(outcome.value, outcome.error))
    except KeyboardInterrupt:
        for _, folder, _ in waiting:
            folder.take_checkpoint()
        raise


def _outcomes(tasks: Sequence[Task], cores: int, cluster: str | None) -> Outcomes:
    if not cluster:
        jobs = max(1, cores // max(1, len(tasks)))
        return run_tasks(perform, [replace(task, jobs=jobs) for task in tasks], jobs=cores)
    if len(tasks) == 1 and keeps_proofs(tasks[0].method, tasks[0].problem):
        return _one_proof(tasks[0], cluster)
    return run_tasks(perform, [replace(task, jobs=1, folder=None) for task in tasks], cluster=cluster)


def _one_proof(task: Task, address: str) -> Outcomes:
    """The run takes place here, and its hard subproblems go to the cluster."""
    with connect(address) as cluster:
        harvest = perform(task, cluster)
        if cluster.is_lost:
            warn(f"{address}: the Dask scheduler has gone, so the proof went on without it")
    yield Outcome(0, task, harvest, None)
    if harvest.result.stopped == "interrupted":
        raise KeyboardInterrupt
