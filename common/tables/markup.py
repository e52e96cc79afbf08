"""One table as Markdown, CSV and LaTeX. A user's text stays text in each."""

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

from remanopt.common.files import write_text
from remanopt.common.numbers import number
from remanopt.common.tables.table import write_table

Cell = str | float | None

_LATEX = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "×": r"$\times$",
    **{mark: "{" + mark + "}" for mark in "[*"},  # either would be read as part of the line break before it
    **{mark: "\\" + mark for mark in "&%$#_{}"},
}


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def write_tables(stem: str | os.PathLike[str], header: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
    """Write `stem` with the endings .md, .csv and .tex. Only the CSV keeps every digit."""
    table = Table(header, rows)
    write_text(f"{stem}.md", as_markdown(table))
    write_table(f"{stem}.csv", {"table": [header, *rows]})
    write_text(f"{stem}.tex", as_latex(table))


def as_text(cell: Cell) -> str:
    """Four significant digits, but a makespan or an energy of 100 or more in full."""
    if cell is None:
        return "-"
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, str):
        return " ".join(cell.split())
    return f"{cell:.4g}" if abs(cell) < 100 else number(round(cell, 3))


def as_markdown(table: Table) -> str:
    def escaped(cell: Cell) -> str:
        return re.sub(r"[\\`*\[\]<>|&~$]|\b_|_\b", r"\\\g<0>", as_text(cell))

    header, *rows = ([escaped(cell) for cell in row] for row in [table.header, *table.rows])
    rule = ["---" if is_text else "---:" for is_text in _text_columns(table)]
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, rule, *rows])


def as_latex(table: Table) -> str:
    """A plain `tabular`, which needs no package."""
    header, *rows = (
        " & ".join(as_text(cell).translate(str.maketrans(_LATEX)) for cell in row) + r" \\"
        for row in [table.header, *table.rows]
    )
    columns = "".join("l" if is_text else "r" for is_text in _text_columns(table))
    body = [r"\hline", header, r"\hline", *rows, r"\hline"]
    return "\n".join([rf"\begin{{tabular}}{{{columns}}}", *body, r"\end{tabular}", ""])


def _text_columns(table: Table) -> list[bool]:
    return [any(isinstance(row[column], str) for row in table.rows) for column in range(len(table.header))]
