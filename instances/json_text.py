"""Parsing JSON within limits, and without the standard parser's silence about repeated keys."""

import json
from collections import Counter
from typing import Any

import numpy as np

from remanopt.instances import limits
from remanopt.instances.errors import InputError, shown

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))


def parse_json(text: str, where: object) -> Any:
    """The value in a JSON text."""
    if not text or text.isspace():
        raise InputError(f"{where}: the file is empty")
    _check_nesting(text, where)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"{where}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {_cause(error)}") from None
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    except ValueError:
        raise InputError(f"{where}: a number has too many digits") from None


def _check_nesting(text: str, where: object) -> None:
    unescaped = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NOT_STRUCTURE), dtype=np.uint8)
    is_quote = marks == ord('"')
    brackets = marks[~(is_quote | np.logical_xor.accumulate(is_quote))]
    head = brackets[: 2 * limits.JSON_CONTAINERS]
    depth = np.where((head == ord("[")) | (head == ord("{")), 1, -1).cumsum().max(initial=0)
    if depth > limits.JSON_DEPTH:
        raise InputError(f"{where}: the JSON is nested too deeply: the limit is {limits.JSON_DEPTH} levels")
    limits.check_count((len(brackets) + 1) // 2, limits.JSON_CONTAINERS, "lists and objects", where)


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
    if before.endswith(",") and after[0] in "]}":
        return "a comma stands before the closing bracket"
    if after.startswith(("//", "/*", "#")):
        return "JSON has no comments"
    if after[0] in "'“”":
        return 'text needs straight double quotes (")'
    return f"{error.msg.lower().removesuffix(' at')} at {shown(after)}"
