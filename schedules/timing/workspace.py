"""The work space in which a line is timed: the best curve so far, and the patterns that own its pieces."""

from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, records, subroutine
from remanopt.instances.grid import Ints
from remanopt.schedules.search.pieces import END, OWNER, START, buffer, copy, envelope
from remanopt.schedules.timing.chain import NONE, Chains
from remanopt.schedules.timing.transport import Transport, copy_zones, zone_lists

MOST_PIECES = 4096
_MOST_PATTERNS = 512
_SPARE_ZONES = 64


class Workspace(NamedTuple):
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
    def of(cls, chains: Chains) -> "Workspace":
        rows = int(np.diff(chains.tops).max())
        first_zones = rows * (chains.lead + 1 + chains.trail)
        zones, depth = first_zones + _SPARE_ZONES, first_zones + 8 * _SPARE_ZONES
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
def lower_best(workspace: Workspace, low: int, high: int) -> None:
    """Lower `best` to `trial`. What lies outside [low, high] is lost."""
    envelope(workspace.best, workspace.trial, 1, low, high, workspace.spare)
    copy(workspace.spare, workspace.best)


@subroutine
def keep_trial(workspace: Workspace, pattern: Records) -> bool:
    """Lower `best` to `trial`, the curve of `pattern`. Returns False if there is no room for it."""
    owner = _free_owner(workspace)
    if owner == NONE:
        return False
    copy_zones(pattern, workspace.patterns[owner])
    piece = 0
    while workspace.trial[piece, START] != END:
        workspace.trial[piece, OWNER] = owner
        piece += 1
    lower_best(workspace, 0, END - 1)
    return True


@subroutine
def _free_owner(workspace: Workspace) -> int:
    for owner in range(len(workspace.is_owner)):
        workspace.is_owner[owner] = False
    piece = 0
    while workspace.best[piece, START] != END:
        workspace.is_owner[workspace.best[piece, OWNER]] = True
        piece += 1
    if piece < MOST_PIECES // 4:
        for owner in range(1, len(workspace.is_owner)):
            if not workspace.is_owner[owner]:
                return owner
    return NONE
