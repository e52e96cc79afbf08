"""The benchmark files of the scheduling literature: which instance is meant, and in which layout."""

import warnings
from collections.abc import Callable
from typing import Any

from remanopt.common.errors import InputError, listed, located, shown, suggestion, warn
from remanopt.common.picking import choose
from remanopt.common.values import as_duration, nearest_name
from remanopt.instances.formats import flow_shop, job_shop
from remanopt.instances.formats.assembly_json import assembly_shop
from remanopt.instances.formats.number_blocks import Block, Matrix, blocks_of, matrix_of
from remanopt.instances.general import AnyShop

_Content = flow_shop.Times | job_shop.Routes

# Without a named layout, the first that fits is taken.
LAYOUTS: dict[str, Callable[[Matrix, bool], _Content | None]] = {
    "by-machine": flow_shop.by_machine,
    "by-job": flow_shop.by_job,
    "job-shop": job_shop.job_shop,
    "flexible": job_shop.flexible,
    "hybrid": job_shop.hybrid,
    "setups": job_shop.setups,
}


def parse_benchmark(
    text: str, where: object, name: str, pick: str | int | None, time_step: float | None, layout: str | None
) -> AnyShop:
    """The shop in a text file of numbers, or the picked one of several."""
    if layout is not None and layout not in LAYOUTS:
        hint = suggestion(str(layout), LAYOUTS)
        raise InputError(f"{where}: --layout takes {listed(list(LAYOUTS))}, not {shown(layout)}{hint}")
    if not text or text.isspace():
        raise InputError(f"{where}: the file is empty")
    blocks = _instances(blocks_of(text, where), where, layout)
    if not blocks:
        raise InputError(
            f"{where}: not an instance: expected JSON, a table with the columns product, line, machine, "
            "time and power, or a benchmark file that starts with the numbers of jobs and machines"
        )
    index = choose([block.name for block in blocks], pick, where, "instance")
    content = _content(matrix_of(blocks[index], where), layout)
    name = nearest_name(blocks[index].name or (f"{name}-{index + 1}" if blocks[1:] else name))
    with located(where):
        if isinstance(content, job_shop.Routes):
            return job_shop.general_shop(name, content, time_step)
        return flow_shop.flow_shop(name, [[as_duration(time, time_step) for time in row] for row in content])


def json_benchmark(content: Any, where: object, name: str, time_step: float | None) -> AnyShop | None:
    """The shop in parsed JSON, if that is a benchmark's and not an instance of ours."""
    if isinstance(content, dict) and {"p", "edges"} <= content.keys():
        return assembly_shop(content, where, name, time_step)
    return None


def _instances(blocks: list[Block], where: object, layout: str | None) -> list[Block]:
    """The blocks that are instances. Any other is a section such as due dates, and is named in a warning."""
    instances, sections = blocks[:1], []
    for block in blocks[1:]:
        if block.name or block.is_taillard or _begins_alike(block, blocks[0]) or _fits(block, layout):
            instances.append(block)
        else:
            sections.append(f"{shown(block.caption)} (lines {block.lines[0][0]} to {block.lines[-1][0]})")
    if sections:
        warn(f"{where}: not read, since only the times are: the numbers under {listed(sections)}")
    return instances


def _begins_alike(block: Block, first: Block) -> bool:
    """Whether it has a short line of sizes like the first instance's. If so it counts, even with a fault."""
    widths = [len(line.split(maxsplit=1000)) for _, line in (first.lines[0], *block.lines[:3])]
    return len(widths) > 2 and widths[0] == widths[1] < widths[-1]


def _fits(block: Block, layout: str | None) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):
            _content(matrix_of(block, ""), layout)
    except InputError:
        return False
    return True


def _content(matrix: Matrix, layout: str | None) -> _Content:
    for name, read in LAYOUTS.items():
        if layout in (None, name) and (content := read(matrix, layout is not None)):
            return content
    jobs, machines = matrix.jobs, matrix.machines
    found = f"{sum(matrix.widths)} numbers follow in {len(matrix.rows)} rows"
    if layout is not None:
        raise InputError(
            f"{matrix.place}: {jobs} jobs on {machines} machines do not fit --layout {layout}: {found}"
        )
    if matrix.widths == [2 * machines] * jobs:
        _refuse_routes(matrix)
    if 2 * len(set(matrix.widths)) <= len(matrix.widths) + 1:
        matrix.check_widths()
    raise InputError(
        f"{matrix.place}: {jobs} jobs on {machines} machines need {machines} rows of {jobs} times, or "
        f"{jobs} rows of {machines} times or pairs, but {found}. "
        f"Nor do they fit another layout: {listed(list(LAYOUTS)[2:])}"
    )


def _refuse_routes(matrix: Matrix) -> None:
    first = int(all(0 not in row[::2] for row in matrix.rows.values()))
    for number, row in matrix.rows.items():
        if sorted(row[::2]) != list(range(first, first + matrix.machines)):
            raise InputError(
                f"{matrix.where}, line {number}: in pairs of machine and time, a job visits each of the "
                f"machines {first} to {first + matrix.machines - 1} once. "
                "For other routes, add --layout job-shop"
            )
