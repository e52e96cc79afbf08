"""A benchmark's text as blocks of numbers, and a block as its sizes and rows."""

import re
from collections import Counter
from dataclasses import dataclass, field

from remanopt.common import limits
from remanopt.common.errors import InputError, located, shown
from remanopt.common.values import as_duration

_NUMERIC = re.compile(r"[-+]?\.?\d[-+.\deE\s]*", re.ASCII)
_WHOLE_NUMBERS = re.compile(r"(?:\d{1,9}(?:\s+|$))*+", re.ASCII)
_COUNT = re.compile("0{0,9}[1-9][0-9]{0,17}")
_TITLE = re.compile(r"instance\s+(\S+?)(?:[:,;]?\s+(.*))?", re.IGNORECASE)
_TAILLARD_CAPTION = re.compile(r"processing\s+times", re.IGNORECASE)
_CONTINUATION = re.compile(r"(times|machines|ssd|m\d+)\s*:?", re.IGNORECASE)


@dataclass
class Block:
    """Lines of numbers, each with its line number in the file. `caption` is the last text before them."""

    name: str = ""
    caption: str = ""
    lines: list[tuple[int, str]] = field(default_factory=list)
    parts: list[str] = field(default_factory=list)  # the captions inside it, in lower case

    @property
    def is_taillard(self) -> bool:
        return "processing times" in self.parts


@dataclass(frozen=True)
class Matrix:
    """A block's numbers of jobs and machines, and the rows after them by line number."""

    block: Block
    where: object
    jobs: int
    machines: int
    rows: dict[int, list[float]]

    @property
    def place(self) -> str:
        return f"{self.where}, line {self.block.lines[0][0]}"

    @property
    def widths(self) -> list[int]:
        return [len(row) for row in self.rows.values()]

    def check_widths(self) -> None:
        for usual, _ in Counter(self.widths).most_common(1):
            for number, row in self.rows.items():
                if len(row) != usual:
                    raise InputError(
                        f"{self.where}, line {number}: it has {len(row)} numbers, but other rows have {usual}"
                    )


def blocks_of(text: str, where: object) -> list[Block]:
    """Any words end a block, but for comments and the captions inside the known layouts."""
    limits.check_count(text.count("\n"), limits.TABLE_ROWS, "lines", where)
    blocks = [Block()]
    for number, raw in enumerate(text.split("\n"), 1):
        line, block = raw.partition("#")[0].strip(), blocks[-1]
        title = _TITLE.fullmatch(line[:1000])
        if _NUMERIC.fullmatch(" ".join(line[:1000].split())):
            block.lines.append((number, line))
        elif _TAILLARD_CAPTION.match(line):
            block.parts.append("processing times")
        elif block.lines and (part := _CONTINUATION.fullmatch(line)):
            block.parts.append(part[1].lower())
        elif title and not (title[2] and block.name and not block.lines):
            blocks.append(Block(title[1]))
        elif block.lines and line and _mostly_numbers(line):
            block.lines.append((number, line))  # a mistyped row: its fault is named when it is read
        elif block.lines and line:
            blocks.append(Block(caption=line))
    return [block for block in blocks if block.lines]


def _mostly_numbers(line: str) -> bool:
    words = line[:1000].split()
    return 2 * sum(word[0].isdigit() for word in words) >= len(words) and any(map(str.isdigit, words))


def matrix_of(block: Block, where: object) -> Matrix:
    """The sizes stand on one line or on two."""
    place = f"{where}, line {block.lines[0][0]}"
    words, body = block.lines[0][1].split(maxsplit=5), block.lines[1:]
    if len(words) == 1 and body:
        words, body = words + body[0][1].split(maxsplit=5), body[1:]
    if not 2 <= len(words) <= 6 or not all(map(_COUNT.fullmatch, words[:2])) or " " in words[-1]:
        raise InputError(f"{place}: expected the numbers of jobs and machines, not {shown(' '.join(words))}")
    jobs, machines = int(words[0]), int(words[1])
    limits.check_size(jobs, machines, place)
    rows, room = {}, limits.CHANGEOVERS + 4 * limits.OPERATIONS
    for number, line in body:
        with located(f"{where}, line {number}"):
            words = line.split(maxsplit=min(room, 4 * limits.OPERATIONS))
            if (room := room - len(words)) < 0 or len(words) > 4 * limits.OPERATIONS:
                raise InputError("there are far more numbers than the jobs and machines need")
            rows[number] = list(map(int if _WHOLE_NUMBERS.fullmatch(line) else _number, words))
    return Matrix(block, where, jobs, machines, rows)


def _number(word: str) -> float:
    try:
        number = float(word)
    except ValueError:
        raise InputError(f"{shown(word)} is not a number") from None
    as_duration(number, time_step=1)  # refuses what no time step can mend, while the line is known
    return number
