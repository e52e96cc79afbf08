"""Flow-shop benchmark files: Taillard's, the OR-Library's, VRF, and bare matrices of times."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from remanopt.instances import limits
from remanopt.instances.errors import InputError, located, shown, warn
from remanopt.instances.generator import product_names
from remanopt.instances.picking import choose
from remanopt.instances.shop import Line, Machine, Shop
from remanopt.instances.values import as_duration, nearest_name

_NUMERIC = re.compile(r"[-+]?\.?\d[-+.\deE\s]*", re.ASCII)
_TITLE = re.compile(r"instance\s+(\S+)", re.IGNORECASE)
_TAILLARD_CAPTION = re.compile(r"processing\s+times", re.IGNORECASE)


@dataclass
class _Block:
    """One instance's lines of numbers, each with its line number in the file."""

    name: str
    lines: list[tuple[int, str]] = field(default_factory=list)
    is_taillard: bool = False


def flow_shop(name: str, times: Sequence[Sequence[float]]) -> Shop:
    """One line without energy data, from `times[machine][product]`. The end machines take apart and assemble."""
    if len(times) == 1:
        times = [times[0], [0] * len(times[0])]
    first, *stations, last = (
        Machine(f"M{number}", tuple(row), (0,) * len(row)) for number, row in enumerate(times, 1)
    )
    lines = (Line("L1", tuple(stations)),) if stations else ()
    return Shop(name, product_names(len(first.time)), first, lines, last)


def parse_flow_shop(
    text: str, where: object, name: str, pick: str | int | None, time_step: float | None
) -> Shop:
    """The shop in a flow-shop file, or the picked one of several."""
    blocks = _blocks(text, where)
    if not blocks:
        raise InputError(
            f"{where}: not an instance: expected JSON, a table with the columns product, line, machine, "
            "time and power, or a flow-shop file that starts with the numbers of jobs and machines"
        )
    index = choose([block.name for block in blocks], pick, where, "instance")
    block = blocks[index]
    times = _times(block, where, time_step)
    with located(where):
        return flow_shop(nearest_name(block.name or (f"{name}-{index + 1}" if blocks[1:] else name)), times)


def _blocks(text: str, where: object) -> list[_Block]:
    """Any words end an instance, but for comments and the caption between Taillard's sizes and times."""
    limits.check_count(text.count("\n"), limits.TABLE_ROWS, "lines", where)
    blocks = [_Block("")]
    for number, raw in enumerate(text.split("\n"), 1):
        line, block = raw.partition("#")[0].strip(), blocks[-1]
        if _NUMERIC.fullmatch(" ".join(line[:1000].split())):
            block.lines.append((number, line))
        elif _TAILLARD_CAPTION.match(line):
            block.is_taillard = True
        elif title := _TITLE.fullmatch(line):
            blocks.append(_Block(title[1]))
        elif line and block.lines:
            if _mostly_numbers(line):
                block.lines.append((number, line))  # a mistyped row: its fault is named when it is read
            else:
                blocks.append(_Block(""))
    return [block for block in blocks if block.lines]


def _mostly_numbers(line: str) -> bool:
    words = line[:1000].split()
    return 2 * sum(word[0].isdigit() for word in words) >= len(words) and any(map(str.isdigit, words))


def _times(block: _Block, where: object, time_step: float | None) -> list[list[float]]:
    """The times by machine and product, whichever way the file lays them out."""
    place = f"{where}, line {block.lines[0][0]}"
    products, machines, body = _sizes(block, place)
    rows = []
    room = 4 * products * machines
    for number, line in body:
        words = line.split(maxsplit=room)
        room -= len(words)
        if room < 0:
            raise InputError(
                f"{place}: far more numbers follow than {products} jobs on {machines} machines need"
            )
        with located(f"{where}, line {number}"):
            rows.append([_number(word) for word in words])
    widths = {len(row) for row in rows}
    numbers = [value for row in rows for value in row]
    if (len(rows), widths) == (products, {2 * machines}):
        times = _from_pairs(rows, [number for number, _ in body], where)
    elif (len(rows), widths) == (machines, {2 * products}) and _is_indexed_by_machine(rows):
        times = [row[1::2] for row in rows]
    elif (len(rows), widths) == (machines, {products}) or (
        block.is_taillard and len(numbers) == products * machines
    ):
        if products == machines > 1 and not block.is_taillard:
            warn(f"{place}: the matrix is square, so its layout is a guess: each row is read as one machine")
        times = [numbers[start : start + products] for start in range(0, len(numbers), products)]
    elif (len(rows), widths) == (products, {machines}):
        times = [numbers[machine::machines] for machine in range(machines)]
    else:
        raise InputError(_misfit(rows, [number for number, _ in body], products, machines, where, place))
    with located(place):
        return [[as_duration(time, time_step) for time in row] for row in times]


def _sizes(block: _Block, place: str) -> tuple[int, int, list[tuple[int, str]]]:
    """The numbers of products and machines, on one line or two, and the lines after them."""
    words, body = block.lines[0][1].split(maxsplit=5), block.lines[1:]
    if len(words) == 1 and body:
        words, body = words + body[0][1].split(maxsplit=5), body[1:]
    if not 2 <= len(words) <= 5 or not all(
        re.fullmatch("0*[1-9][0-9]{0,17}", word[:99]) for word in words[:2]
    ):
        raise InputError(f"{place}: expected the numbers of jobs and machines, not {shown(' '.join(words))}")
    products, machines = int(words[0][:99]), int(words[1][:99])
    limits.check_size(products, machines, place)
    return products, machines, body


def _number(word: str) -> float:
    try:
        number = float(word)
    except ValueError:
        raise InputError(f"{shown(word)} is not a number") from None
    as_duration(number, time_step=1)  # refuses what no time step can mend, while the line is known
    return number


def _from_pairs(rows: list[list[float]], line_numbers: list[int], where: object) -> list[list[float]]:
    """Each row is one product's pairs of machine and time. Machines count from 0 or from 1."""
    machines = len(rows[0]) // 2
    first = int(rows[0][0] == 1)
    for row, number in zip(rows, line_numbers, strict=True):
        if row[::2] != list(range(first, first + machines)):
            raise InputError(
                f"{where}, line {number}: not a flow shop: every job must visit machines "
                f"{first} to {first + machines - 1} in that order"
            )
    return [[row[2 * machine + 1] for row in rows] for machine in range(machines)]


def _is_indexed_by_machine(rows: list[list[float]]) -> bool:
    return all(set(row[::2]) == {rows[0][0] + index} for index, row in enumerate(rows))


def _misfit(
    rows: list[list[float]], line_numbers: list[int], products: int, machines: int, where: object, place: str
) -> str:
    widths = [len(row) for row in rows]
    usual = max(set(widths), key=widths.count, default=0)
    for width, number in zip(widths, line_numbers, strict=True):
        if width != usual:
            return f"{where}, line {number}: it has {width} numbers, but the other rows have {usual}"
    return (
        f"{place}: {products} jobs on {machines} machines need {machines} rows of {products} times, or "
        f"{products} rows of {machines} times or pairs, but {len(rows)} rows of {usual} numbers follow"
    )
