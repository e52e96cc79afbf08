"""The colours and markers that the page and the figures share. Shape always says what colour says."""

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
}

_SERIES_COLOURS = ("#1f4e79", "#c8500a", "#0b7f63", "#a23b8c", "#6b5b00", "#3f76b0", "#1b2430")
_SERIES_MARKERS = "osD^vp"


def series_look(number: int) -> tuple[str, str]:
    """The colour and the matplotlib marker of one of several overlaid results."""
    return _SERIES_COLOURS[number % len(_SERIES_COLOURS)], _SERIES_MARKERS[number % len(_SERIES_MARKERS)]
