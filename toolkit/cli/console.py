"""What commands print: results on standard output; progress and warnings on standard error.

Text is never read as markup, and control characters in a user's names never reach the terminal.
"""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from remanopt.common.errors import SCREENFUL

CHECK_FAILED = 1
BAD_INPUT = 2
NO_SCHEDULE = 3
FAULT = 70
INTERRUPTED = 130

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def say(text: str = "") -> None:
    """Print a result."""
    print(_harmless(text), flush=True)


def note(text: str) -> None:
    """Print a remark, a warning or an error."""
    print(_harmless(text), file=sys.stderr, flush=True)


def table(headers: Sequence[str], rows: Iterable[Sequence[object]], *, left: int = 0) -> None:
    """Print aligned columns, never cut or wrapped. The first `left` are flush left, the rest flush right."""
    from rich.cells import cell_len

    lines = [[_harmless(" ".join(str(cell).split())) for cell in row] for row in [headers, *rows]]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        pads = [" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True)]
        cells = [cell + pads[i] if i < left else pads[i] + cell for i, cell in enumerate(line)]
        say("  ".join(cells).rstrip())


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float | None, str], None]]:
    """Show a bar on a terminal. Yields `update(fraction done or None if unknown, remark)`."""
    if not sys.stderr.isatty():
        yield lambda fraction, remark: None
        return
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(bar_width=24),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.fields[remark]}", markup=False),
        console=Console(stderr=True, markup=False, emoji=False, highlight=False),
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
        refresh_per_second=4,
    ) as bar:
        task = bar.add_task(_harmless(title), total=None, remark="")
        yield lambda fraction, remark: bar.update(
            task, total=None if fraction is None else 1, completed=fraction or 0, remark=_harmless(remark)
        )


def _harmless(text: str) -> str:
    return _CONTROL.sub(lambda match: ascii(match.group())[1:-1], text)


def say_some(items: Sequence[object]) -> None:
    """List faults, up to a screenful."""
    for item in items[:SCREENFUL]:
        say(f"- {item}")
    if len(items) > SCREENFUL:
        say(f"- and {len(items) - SCREENFUL} more")
