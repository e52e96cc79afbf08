"""The work space in which a line is timed: the best curve so far, and the patterns that own its pieces."""

from typing import NamedTuple

import numpy as np

from remanopt.instances.grid import Ints
from remanopt.schedules.chain import NONE, Chains
from remanopt.schedules.compiled import Records, records, subroutine
from remanopt.schedules.pieces import END, OWNER, START, buffer, copy, envelope
from remanopt.schedules.transport import Transport, copy_zones, zone_lists

MOST_PIECES = 4096
_MOST_PATTERNS = 512
_SPARE_ZONES = 64


class Bench(NamedTuple):
    """`best` is the lower envelope, and its owners index `patterns`. `trial` is the curve last priced."""

    transport: Transport
    best: Ints
    trial: Ints
    spare: Ints
    patterns: Records
    is_owner: Ints
    stack: Records
    windows: Records

    @classmethod
    def of(cls, chains: Chains) -> "Bench":
        rows = int(np.diff(chains.tops).max())
        zones, depth = rows + _SPARE_ZONES, rows + 8 * _SPARE_ZONES
        best, trial, spare = buffer(3, MOST_PIECES)
        return cls(
            transport=Transport.with_room(rows + zones),
            best=best,
            trial=trial,
            spare=spare,
            patterns=zone_lists(_MOST_PATTERNS, zones),
            is_owner=np.zeros(_MOST_PATTERNS, dtype=np.int64),
            stack=zone_lists(depth, zones),
            windows=records("low high", depth),
        )


@subroutine
def lower_best(bench: Bench, low: int, high: int) -> None:
    """Lower `best` to `trial`. What lies outside [low, high] is lost."""
    envelope(bench.best, bench.trial, 1, low, high, bench.spare)
    copy(bench.spare, bench.best)


@subroutine
def keep_trial(bench: Bench, pattern: Records) -> bool:
    """Lower `best` to `trial`, the curve of `pattern`. Returns False if there is no room for it."""
    owner = _free_owner(bench)
    if owner == NONE:
        return False
    copy_zones(pattern, bench.patterns[owner])
    piece = 0
    while bench.trial[piece, START] != END:
        bench.trial[piece, OWNER] = owner
        piece += 1
    lower_best(bench, 0, END - 1)
    return True


@subroutine
def _free_owner(bench: Bench) -> int:
    for owner in range(len(bench.is_owner)):
        bench.is_owner[owner] = False
    piece = 0
    while bench.best[piece, START] != END:
        bench.is_owner[bench.best[piece, OWNER]] = True
        piece += 1
    if piece < MOST_PIECES // 4:
        for owner in range(1, len(bench.is_owner)):
            if not bench.is_owner[owner]:
                return owner
    return NONE
