"""The record of which stored proofs a second method has repeated.

A confirmation names the very shop, rules and front, so it lapses if the entry is replaced by another.
"""

import hashlib
import json
from pathlib import Path

import numpy as np

from remanopt.common.files import write_text
from remanopt.schedules.rules import Rules, flags_of

RECORD_NAME = "confirmed.json"


def confirmed_by(entry: Path) -> str | None:
    """The second method that has proved the front in this file of the library."""
    confirmation = _record(entry.parent).get(entry.stem)
    return confirmation["method"] if confirmation and confirmation["front"] == _digest(entry) else None


def record_confirmation(entry: Path, method: str, version: str) -> None:
    record = _record(entry.parent)
    record[entry.stem] = {"method": method, "version": version, "front": _digest(entry)}
    lines = (f"{json.dumps(name)}: {json.dumps(record[name])}" for name in sorted(record))
    write_text(entry.parent / RECORD_NAME, "{\n" + ",\n".join(lines) + "\n}\n")


def _record(folder: Path) -> dict[str, dict[str, str]]:
    path = folder / RECORD_NAME
    return json.loads(path.read_bytes()) if path.exists() else {}


def _digest(entry: Path) -> str:
    with np.load(entry) as arrays:
        about, front = json.loads(arrays["about"].tobytes()), arrays["front"].tolist()
    rules = Rules(**about["rules"])
    claim = about["fingerprint"], rules.sequencing, flags_of(rules), about["complete"], front
    return hashlib.sha256(json.dumps(claim).encode()).hexdigest()[:16]
