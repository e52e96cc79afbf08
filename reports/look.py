"""The colours, markers and labels that the page and the figures share. Shape says all that colour does."""

import re
from collections.abc import Sequence

COLOURS = {
    "ink": "#1b2430",
    "muted": "#566273",
    "rule": "#e1e6ec",
    "band": "#f1f4f8",
    "working": "#1f4e79",
    "alternate": "#3f76b0",
    "faded": "#b9cee6",
    "idle": "#e08e0b",
    "switching": "#0f9d7a",
    "off": "#76808e",
    "setup": "#8a63b8",
    "closed": "#d5dae1",
    "late": "#c62828",
    "price": "#7a4b12",
}

_SERIES_COLOURS = ("#1f4e79", "#c8500a", "#0b7f63", "#a23b8c", "#6b5b00", "#3f76b0", "#1b2430")
_SERIES_MARKERS = "osD^vp"


def series_look(number: int) -> tuple[str, str]:
    """The colour and the matplotlib marker of one of several overlaid results."""
    return _SERIES_COLOURS[number % len(_SERIES_COLOURS)], _SERIES_MARKERS[number % len(_SERIES_MARKERS)]


def brief_names(names: Sequence[str]) -> list[str]:
    """The names for narrow bars: without the letters that they all begin with, so 110 for GB-110."""
    prefixes = {match[0] if (match := re.match(r"\D*(?=\d)", name)) else "" for name in names}
    common = prefixes.pop() if len(prefixes) == 1 else ""
    return [name.removeprefix(common) for name in names]
