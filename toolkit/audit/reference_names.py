"""The names of the folders in which `reference` keeps its fronts."""

import re
from dataclasses import replace
from pathlib import Path

from remanopt.instances.fingerprint import fingerprint
from remanopt.schedules.objectives import objectives_of
from remanopt.schedules.problem import Problem, rules_of
from remanopt.schedules.result_file import RESULT_NAME, read_result
from remanopt.validation import library

_MOST_CHARACTERS, _MOST_BYTES = 60, 180
_WINDOWS_DEVICE = re.compile(r"^(con|prn|aux|nul|(com|lpt)[0-9¹²³])(?=\.|$)", re.IGNORECASE)


class FolderNames:
    """Hands out the folders of one batch, inside `out`."""

    def __init__(self, out: Path) -> None:
        self._out = out
        self._owners: dict[str, str] = {}

    def take(self, problem: Problem, name: str) -> Path | None:
        """Named after the instance, and its content too if another has that name. None for a repeat."""
        content, stem, suffix = fingerprint(problem.shop), _portable(name), _suffix(problem)
        plain, marked = self._out / f"{stem}{suffix}", self._out / f"{stem}-{content[:8]}{suffix}"
        owner = self._owners.get(plain.name.casefold())
        if owner is None and (plain / RESULT_NAME).exists():
            owner = fingerprint(read_result(plain).shop)
        folder = plain if owner in (None, content) and not marked.exists() else marked
        key = folder.name.casefold()  # some file systems ignore case
        if key in self._owners:
            return None
        self._owners[key] = content
        return folder


def _portable(name: str) -> str:
    """A name that is a folder's on every system."""
    short = re.sub(r"[^\w.-]+", "_", name)[:_MOST_CHARACTERS].encode()[:_MOST_BYTES].decode(errors="ignore")
    return _WINDOWS_DEVICE.sub(r"\1_", short.strip(".") or "shop")


def _suffix(problem: Problem) -> str:
    """Each rule and objective that is not the shop's default."""
    shop, rules, objectives = problem.shop, problem.rules, problem.objectives
    return (
        f".{rules.sequencing}" * (rules.sequencing != rules_of(shop).sequencing)
        + library.rules_suffix(replace(rules, sequencing="permutation"))
        + f".{objectives.first}-{objectives.second}" * (objectives != objectives_of(shop))
    )
