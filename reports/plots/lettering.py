"""A user's names in matplotlib: never read as mathematics, and in a font that has their letters."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font


def literal(texts: Iterable[str]) -> dict[str, Any]:
    """The text properties that show these texts as they are."""
    families = [*matplotlib.rcParams["font.family"], *_fallbacks(set("".join(texts)))]
    return {"parse_math": False, "usetex": False, "fontfamily": families}


def shortened(name: str, most: int = 28) -> str:
    """A name on one line. Its middle goes, since names often differ only in their ending."""
    name = " ".join(name.split())
    return name if len(name) <= most else f"{name[: most // 2]}…{name[-((most - 1) // 2) :]}"


def _fallbacks(letters: set[str]) -> list[str]:
    """Installed fonts for the letters that the usual font lacks."""
    usual = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    missing = {ord(letter) for letter in letters if letter.isprintable()} - usual.get_charmap().keys()
    families = []
    for entry in font_manager.fontManager.ttflist if missing else []:
        if entry.style != "normal" or entry.name.startswith("Last Resort"):  # that one has only boxes
            continue
        with suppress(OSError, RuntimeError):
            if found := missing & FT2Font(entry.fname).get_charmap().keys():
                families.append(entry.name)
                missing -= found
    return families
