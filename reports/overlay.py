"""Results that are shown together: their labels, and whether they can be compared."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from remanopt.common.errors import InputError, listed, shown
from remanopt.instances.fingerprint import fingerprint
from remanopt.schedules.result import Result
from remanopt.schedules.result_file import read_result
from remanopt.schedules.rules import flags_of
from remanopt.schedules.schedule import Floats
from remanopt.schedules.summary import why_empty

Given: TypeAlias = Result | str | os.PathLike[str]
Results: TypeAlias = Given | Iterable[Given] | Mapping[str, Given]

_MOST_CORNERS = 3000
_TRAITS: tuple[Callable[[Result], str], ...] = (
    lambda result: result.shop.name,
    lambda result: result.method,
    lambda result: f"{result.rules.sequencing} sequencing",
    lambda result: "switching" if result.rules.switching else "no switching",
    lambda result: " ".join(flags_of(replace(result.rules, switching=True))) or "default energy rules",
    lambda result: "re-planned" if result.kept else "first plan",
    lambda result: "constrained" if result.constrained else "unconstrained",
    lambda result: f"seed {result.seed}",
)


def labelled(results: Results) -> dict[str, Result]:
    """Results by label: a mapping's own keys, else what tells the results apart, else their paths."""
    if isinstance(results, Mapping):
        found = {str(label): _loaded(given) for label, given in results.items()}
    else:
        several = isinstance(results, Iterable) and not isinstance(results, str)
        givens: list[Given] = list(results) if several else [results]  # type: ignore[arg-type, list-item]
        loaded = [_loaded(given) for given in givens]
        found = dict(zip(_labels(givens, loaded), loaded, strict=True))
    if not found:
        raise InputError("there is no result to show")
    if len({result.shop.units for result in found.values()}) > 1:
        units = [
            f"{shown(label)} has {result.shop.units.time or 'none'} and {result.shop.units.power or 'none'}"
            for label, result in found.items()
        ]
        raise InputError(f"results in different units cannot share a plot: {listed(units)}")
    if len({result.objectives for result in found.values()}) > 1:
        pairs = [f"{shown(label)} has {' and '.join(result.objectives)}" for label, result in found.items()]
        raise InputError(f"results with different objectives cannot share a plot: {listed(pairs)}")
    return found


def caveat(results: Mapping[str, Result]) -> str | None:
    """Why one result's proofs and bound do not hold for the others, if that is so."""
    if len(results) == 1:
        return None
    if len({fingerprint(result.shop, any_order=True) for result in results.values()}) > 1:
        return "these results are for different shops, so each bound and proof holds for its own result only"
    if len({result.rules for result in results.values()}) > 1:
        return "these results follow different rules, so each bound and proof holds for its own result only"
    if len({result.kept for result in results.values()}) > 1 or any(r.constrained for r in results.values()):
        return "these results are re-planned or constrained, so each bound and proof holds for its own only"
    return None


def drawn_bound(result: Result) -> Floats:
    """The bound's corners, few enough to draw. Corners that are merged give one below them all."""
    corners = np.array(sorted(result.bound), dtype=float).reshape(-1, 2)
    corners[:, 1] = np.minimum.accumulate(corners[:, 1])
    if len(corners) <= _MOST_CORNERS:
        return corners
    along = np.abs(corners - corners[0]) / np.maximum(np.ptp(corners, axis=0), 1e-9)
    _, firsts = np.unique(np.floor(along.mean(axis=1) * (_MOST_CORNERS - 1)), return_index=True)
    return np.minimum.reduceat(corners, firsts)


def _loaded(given: Given) -> Result:
    if isinstance(given, str | os.PathLike):
        given = read_result(given)
    if not isinstance(given, Result):
        raise InputError(f"expected a result or the path of one, not a {type(given).__name__}")
    if not given.front:
        raise InputError(
            f"the result for {shown(given.shop.name)} has no schedule to show. {why_empty(given)}"
        )
    return given


def _labels(givens: list[Given], results: list[Result]) -> list[str]:
    differing = [trait for trait in _TRAITS if len(set(map(trait, results))) > 1]
    labels = [", ".join(trait(result) for trait in differing) or result.method for result in results]
    paths = [os.fspath(given) for given in givens if not isinstance(given, Result)]
    for candidates in (labels, paths):
        if len(set(candidates)) == len(results):
            return candidates
    return [f"{label} ({number})" for number, label in enumerate(labels, 1)]
