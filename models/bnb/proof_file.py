"""The file in which a run leaves its proofs for the next: JSON, with a checksum of its content."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from remanopt.common import limits
from remanopt.common.errors import InputError
from remanopt.common.files import read_bytes, write_text
from remanopt.common.version import __version__
from remanopt.instances.fingerprint import fingerprint
from remanopt.models.bnb.finds import Finds
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import END, NEVER, OWNER
from remanopt.schedules.search.proofs import Climb, OpenProof, Proofs, Subproblem

_FORMAT = 1
_STRANGERS = {
    "format": "was written by another version",
    "version": "was written by another version",
    "shop": "is for another shop",
    "rules": "is for other rules",
}


@dataclass(frozen=True)
class ProofState:
    """What is proved, what is still open, and the front that this was measured against. All is on the grid.

    Each part is true of the shop by itself, so none depends on a result file.
    """

    bound: Curve
    proofs: Proofs
    finds: Finds


def write_proof(state: ProofState, problem: Problem, path: Path) -> None:
    content = {
        **_identity(problem),
        "bound": _rows(state.bound),
        "front": _rows(state.finds.curve),
        "orders": [[order, *stretch] for order, stretch in state.finds.stretches.items()],
        "finished_nodes": state.proofs.finished_nodes,
        "climbs": state.proofs.climbs,
        "open": {
            name: {**vars(proof), "cleared": _rows(proof.cleared)}
            for name, proof in state.proofs.open.items()
        },
    }
    text = _compact(content)
    write_text(path, f'{{"checksum":"{_checksum(text)}","content":{text}}}\n')


def read_proof(path: Path, problem: Problem) -> ProofState:
    """The state in a file, if that is whole, and for this very problem and version."""
    data = read_bytes(path, limits.RESULT_BYTES)
    try:
        whole = json.loads(data)
        content = whole["content"]
        _require(whole["checksum"] == _checksum(_compact(content)))
        differing = [key for key, value in _identity(problem).items() if content[key] != value]
        if not differing:
            return _state(content, problem.line_grid.product_count)
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError):
        raise InputError(f"{path}: it is damaged") from None
    raise InputError(f"{path}: it {_STRANGERS[differing[0]]}")


def _identity(problem: Problem) -> dict[str, object]:
    shop, rules = fingerprint(problem.shop), vars(problem.rules)
    return {"format": _FORMAT, "version": __version__, "shop": shop, "rules": rules}


def _compact(content: object) -> str:
    return json.dumps(content, separators=(",", ":"))


def _checksum(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _rows(curve: Curve) -> object:
    return curve.rows[:-1, :OWNER].tolist()


def _state(content: Any, products: int) -> ProofState:
    """Kernels test no index, so every number that reaches one is tested here."""
    stretches = {_products(order, products): _window(low, high) for order, low, high in content["orders"]}
    _require(all(len(order) == products for order in stretches))
    proofs = {name: _open_proof(proof, products) for name, proof in content["open"].items()}
    climbs = {name: _climb(*climb) for name, climb in content["climbs"].items()}
    return ProofState(
        _curve(content["bound"]),
        Proofs(proofs, _whole(content["finished_nodes"]), climbs),
        Finds(_curve(content["front"]), stretches),
    )


def _open_proof(proof: Any, products: int) -> OpenProof:
    subproblems = []
    for head, tail, low, high in proof["subproblems"]:
        placed = _products(head + tail, products)
        subproblems.append(Subproblem(placed[: len(head)], placed[len(head) :], *_window(low, high)))
    window = _window(proof["low"], proof["high"])
    return OpenProof(*window, _curve(proof["cleared"]), tuple(subproblems), _whole(proof["nodes"]))


def _climb(rise: float, last_work: object, work: object) -> Climb:
    _require(0 <= rise <= 1)
    return Climb(rise, _whole(last_work), _whole(work))


def _products(numbers: Any, products: int) -> tuple[int, ...]:
    listed = tuple(_whole(number, products) for number in numbers)
    _require(len(set(listed)) == len(listed))
    return listed


def _window(low: object, high: object) -> tuple[int, int]:
    return _whole(low), _whole(high)


def _curve(rows: Any) -> Curve:
    pieces = [(_whole(start), _whole(energy, NEVER + 1), -_whole(-slope), 0) for start, energy, slope in rows]
    starts = [piece[0] for piece in pieces]
    _require(starts[0] == 0 and starts == sorted(set(starts)))
    return Curve(np.array([*pieces, (END, 0, 0, 0)], dtype=np.int64))


def _whole(number: object, end: int = END) -> int:
    if not isinstance(number, int) or not 0 <= number < end:
        raise ValueError
    return number


def _require(is_true: bool) -> None:
    if not is_true:
        raise ValueError
