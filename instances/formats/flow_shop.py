"""Flow-shop benchmark files: Taillard's, the OR-Library's, VRF, and bare matrices of times."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from remanopt.common import limits
from remanopt.common.errors import InputError, located, shown, warn
from remanopt.common.picking import choose
from remanopt.common.values import as_duration, nearest_name
from remanopt.instances.generator import product_names
from remanopt.instances.shop import Line, Machine, Shop

_NUMERIC = re.compile(r"[-+]?\.?\d[-+.\deE\s]*", re.ASCII)
_COUNT = re.compile("0{0,9}[1-9][0-9]{0,17}")
_TITLE = re.compile(r"instance\s+(\S+)", re.IGNORECASE)
_TAILLARD_CAPTION = re.compile(r"processing\s+times", re.IGNORECASE)


@dataclass
class _Block:
    """One instance's lines of numbers, each with its line number in the file."""

    name: str
    lines: list[tuple[int, str]] = field(default_factory=list)
    is_taillard: bool = False


def flow_shop(name: str, times: Sequence[Sequence[float]]) -> Shop:
    """A shop of one line and no energy data, from `times[machine][product]`."""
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
    if not text or text.isspace():
        raise InputError(f"{where}: the file is empty")
    blocks = _blocks(text, where)
    if not blocks:
        raise InputError(
            f"{where}: not an instance: expected JSON, a table with the columns product, line, machine, "
            "time and power, or a flow-shop file that starts with the numbers of jobs and machines"
        )
    index = choose([block.name for block in blocks], pick, where, "instance")
    block = blocks[index]
    numbers = _times(block, where)
    with located(where):
        times = [[as_duration(time, time_step) for time in row] for row in numbers]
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


def _times(block: _Block, where: object) -> list[list[float]]:
    """The times by machine and product, whichever way the file lays them out."""
    place = f"{where}, line {block.lines[0][0]}"
    products, machines, body = _sizes(block, place)
    rows = _rows(body, 4 * products * machines, where)
    numbers = [value for row in rows.values() for value in row]
    shape = (len(rows), {len(row) for row in rows.values()})
    if shape == (products, {2 * machines}):
        return _from_pairs(rows, machines, where)
    by_machine = shape == (machines, {products})
    by_product = shape == (products, {machines})
    if block.is_taillard:  # always by machine, though long rows may be wrapped
        by_machine, by_product = len(numbers) == products * machines, False
    if by_machine and by_product and products > 1:
        # The published files with a row per job give their sizes on two lines.
        by_machine = len(body) == len(block.lines) - 1
        warn(
            f"{place}: the matrix is square; each row is taken to be one {'machine' if by_machine else 'job'}"
        )
    if by_machine:
        return [numbers[start : start + products] for start in range(0, len(numbers), products)]
    if by_product:
        return [numbers[machine::machines] for machine in range(machines)]
    _check_widths(rows, where)
    raise InputError(
        f"{place}: {products} jobs on {machines} machines need {machines} rows of {products} times, or "
        f"{products} rows of {machines} times or pairs, but {len(numbers)} numbers follow in {len(rows)} rows"
    )


def _sizes(block: _Block, place: str) -> tuple[int, int, list[tuple[int, str]]]:
    """The numbers of products and machines, on one line or two, and the lines after them."""
    words, body = block.lines[0][1].split(maxsplit=5), block.lines[1:]
    if len(words) == 1 and body:
        words, body = words + body[0][1].split(maxsplit=5), body[1:]
    if not 2 <= len(words) <= 5 or not all(map(_COUNT.fullmatch, words[:2])):
        raise InputError(f"{place}: expected the numbers of jobs and machines, not {shown(' '.join(words))}")
    products, machines = int(words[0]), int(words[1])
    limits.check_size(products, machines, place)
    return products, machines, body


def _rows(lines: list[tuple[int, str]], most_numbers: int, where: object) -> dict[int, list[float]]:
    """The numbers on each line, by line number."""
    rows = {}
    for number, line in lines:
        words = line.split(maxsplit=most_numbers)
        most_numbers -= len(words)
        with located(f"{where}, line {number}"):
            if most_numbers < 0:
                raise InputError("there are far more numbers than the jobs and machines need")
            rows[number] = [_number(word) for word in words]
    return rows


def _number(word: str) -> float:
    try:
        number = float(word)
    except ValueError:
        raise InputError(f"{shown(word)} is not a number") from None
    as_duration(number, time_step=1)  # refuses what no time step can mend, while the line is known
    return number


def _from_pairs(rows: dict[int, list[float]], machines: int, where: object) -> list[list[float]]:
    """Each row is one product's pairs of machine and time. Machines count from 0 or from 1."""
    first = int(next(iter(rows.values()))[0] == 1)
    for number, row in rows.items():
        if row[::2] != list(range(first, first + machines)):
            raise InputError(
                f"{where}, line {number}: not a flow shop: every job must visit machines "
                f"{first} to {first + machines - 1} in that order"
            )
    return [[row[2 * machine + 1] for row in rows.values()] for machine in range(machines)]


def _check_widths(rows: dict[int, list[float]], where: object) -> None:
    for usual, _ in Counter(map(len, rows.values())).most_common(1):
        for number, row in rows.items():
            if len(row) != usual:
                raise InputError(
                    f"{where}, line {number}: it has {len(row)} numbers, but other rows have {usual}"
                )
