"""The kernels that time one line under a complete order."""

from remanopt.common.compiled import Records, kernel, subroutine
from remanopt.common.randomness import RandomState, below
from remanopt.instances.grid import Ints
from remanopt.schedules.search.pieces import END, NEVER, START, append, owner_at, undercut, value
from remanopt.schedules.timing.chain import NONE, Chain, Chains, lay_out, reach_from
from remanopt.schedules.timing.machine_dp import read_pattern, start_early, sweep
from remanopt.schedules.timing.rising import append_last
from remanopt.schedules.timing.transport import LAST, place, price, write_curve
from remanopt.schedules.timing.workspace import Workspace, keep_trial
from remanopt.schedules.timing.zones import branch, first_zones, keep_paid

# A pattern with too many gaps to price is kept as one zone in this row. Its `first` is the makespan at which
# sweeps alone give the schedule again.
SWEPT = -1


@kernel
def least_makespan(chains: Chains, order: Ints) -> int:
    makespan = 0
    for line in range(len(chains.tops) - 1):
        makespan = max(makespan, reach_from(lay_out(chains, line, order), 0, 0, True))
    return makespan


@kernel
def time_line(
    chains: Chains,
    line: int,
    order: Ints,
    hint: Records,
    workspace: Workspace,
    slots: Records,
    least: int,
    effort: tuple[int, int, int],
    state: RandomState,
    flag: Ints,
) -> bool:
    """Lower `workspace.best`, the line's known curve. Returns whether it is exact.

    `least` is the order's least makespan. `effort` is the number of makespans to sweep at, of kicks at each,
    and of subproblems to branch into afterwards.
    """
    samples, kicks, subproblems = effort
    chain = lay_out(chains, line, order)
    pattern = workspace.stack[0]
    switched = NEVER
    for ends_off in range(max(chain.lead, chain.trail), -1, -1):
        first_zones(chain, pattern, ends_off > 0)
        switched = keep_paid(chain, pattern)
        _try_pattern(chain, workspace, pattern, least)
    if hint[0].row != LAST:
        _try_pattern(chain, workspace, hint, least)
    append(workspace.trial, 0, 0, switched, 0, 0)
    low, high, margin = undercut(workspace.trial, workspace.best, least, END - 1)
    if not margin:
        return True
    piece = 0
    while workspace.best[piece + 1, START] <= high:
        piece += 1
    is_flat = workspace.best[piece + 1, START] == END
    width = max(0, (workspace.best[piece, START] if is_flat else high) - low)
    for sample in range(samples):
        # Samples crowd towards the tight end, where patterns change fastest.
        makespan = low + int(width * (sample / samples) ** 1.5)
        for kick in range(kicks + 1):
            if flag[0]:
                return False
            _improve_at(
                chain,
                workspace,
                slots,
                least,
                makespan,
                1 + below(state, len(chain.rows) - 2) if kick else NONE,
            )
    return branch(chain, workspace, least, low, high, subproblems, flag)


@kernel
def start_line(
    chains: Chains,
    line: int,
    order: Ints,
    workspace: Workspace,
    slots: Records,
    pattern: Records,
    makespan: int,
) -> None:
    """Set the line's shifts to the schedule of `pattern` at `makespan`."""
    chain = lay_out(chains, line, order)
    if pattern[0].row == SWEPT:
        _sweep_afresh(chain, slots, pattern[0].first)
    else:
        place(chain, pattern, workspace.transport, makespan)


@subroutine
def _try_pattern(chain: Chain, workspace: Workspace, pattern: Records, least: int) -> None:
    write_curve(
        workspace.transport, price(chain, pattern, workspace.transport, least), least, 0, workspace.trial
    )
    if undercut(workspace.trial, workspace.best, least, END - 1)[2]:
        keep_trial(workspace, pattern)


@subroutine
def _improve_at(
    chain: Chain, workspace: Workspace, slots: Records, least: int, makespan: int, yielding: int
) -> None:
    """Alternate sweeps, which find patterns, with pricing, which balances them, while that pays."""
    pattern = workspace.stack[0]
    energy = NEVER
    while value(workspace.best, makespan) < energy:
        energy = value(workspace.best, makespan)
        start = workspace.patterns[owner_at(workspace.best, makespan)]
        fits = start[0].row != SWEPT
        if fits:
            place(chain, start, workspace.transport, makespan)
            for turn in range(4):
                sweep(
                    chain,
                    slots,
                    makespan,
                    (turn + makespan + yielding) % 2 == 0,
                    yielding if turn < 2 else NONE,
                )
            fits = read_pattern(chain, pattern)
        if fits:
            _try_pattern(chain, workspace, pattern, least)
        elif yielding == NONE:
            swept = _sweep_afresh(chain, slots, makespan)
            rise = 0
            for row in range(len(chain.rows) * chain.trail):  # at worst, every machine idles on
                rise += chain.rows[row].idle_power
            append_last(workspace.trial, append(workspace.trial, 0, 0, NEVER, 0, 0), makespan, swept, rise, 0)
            pattern[0].row, pattern[0].first, pattern[1].row = SWEPT, makespan, LAST
            keep_trial(workspace, pattern)
        yielding = NONE


@subroutine
def _sweep_afresh(chain: Chain, slots: Records, makespan: int) -> int:
    start_early(chain)
    energy = 0
    for turn in range(4):
        energy = sweep(chain, slots, makespan, turn % 2 == 1, NONE)
    return energy
