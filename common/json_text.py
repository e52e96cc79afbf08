"""Parsing JSON within limits, and without the standard parser's silence about repeated keys."""

import json
from collections import Counter
from typing import Any

import numpy as np

from remanopt.common import limits
from remanopt.common.errors import InputError, shown

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))


def parse_json(text: str, where: object, most_values: int | None = None) -> Any:
    """The value in a JSON text."""
    if not text or text.isspace():
        raise InputError(f"{where}: the file is empty")
    containers = _count_containers(text, where)
    if most_values is not None:
        limits.check_count(containers + text.count(","), most_values, "values", where)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"{where}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {_cause(error)}") from None
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    except ValueError:
        raise InputError(f"{where}: a number has too many digits") from None


def _count_containers(text: str, where: object) -> int:
    """The number of lists and objects, unless they are too many or nested too deeply."""
    unescaped = text.replace("\\\\", "").replace('\\"', "")
    containers, depth, is_in_text = 0, 0, False
    for start in range(0, len(unescaped), limits.MEGABYTE):
        piece = unescaped[start : start + limits.MEGABYTE].encode("ascii", "ignore")
        marks = np.frombuffer(piece.translate(None, _NOT_STRUCTURE), dtype=np.uint8)
        is_quote = marks == ord('"')
        brackets = marks[~is_quote & (np.logical_xor.accumulate(is_quote) == is_in_text)]
        changes = np.where((brackets == ord("[")) | (brackets == ord("{")), 1, -1)
        if depth + changes.cumsum().max(initial=0) > limits.NESTING:
            raise InputError(f"{where}: the JSON is nested too deeply: the limit is {limits.NESTING} levels")
        containers += int((changes > 0).sum())
        limits.check_count(containers, limits.JSON_CONTAINERS, "lists and objects", where)
        depth += int(changes.sum())
        is_in_text ^= bool(is_quote.sum() % 2)
    return containers


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        owner = f" in the object named {shown(members['name'])}" if "name" in members else ""
        raise InputError(f"the key {shown(key)} is repeated{owner}")
    return members


def _cause(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos : error.pos + 20]
    if not after.strip():
        return "it ends too soon; is the file cut off?"
    # From Python 3.13 on, the error stands at the comma and not after it.
    if (before.endswith(",") and after[0] in "]}") or "trailing comma" in error.msg:
        return "a comma stands before the closing bracket"
    if after.startswith(("//", "/*", "#")):
        return "JSON has no comments"
    if after[0] in "'“”":
        return 'text needs straight double quotes (")'
    return f"{error.msg.lower().removesuffix(' at')} at {shown(after)}"
