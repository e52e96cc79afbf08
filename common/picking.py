"""Choosing one of the several instances or sheets in a file."""

from collections.abc import Sequence

from remanopt.common.errors import InputError, listed, shown, suggestion


def choose(names: Sequence[str], pick: str | int | None, where: object, kind: str) -> int:
    """The index of what `pick` names, or numbers from 1. Without a pick there must be only one."""
    if pick is None and len(names) == 1:
        return 0
    wanted = str(pick).strip().casefold()
    for labels in ([name.casefold() for name in names], [str(number + 1) for number in range(len(names))]):
        if pick is not None and wanted and wanted in labels:
            return labels.index(wanted)
    named = [shown(name) for name in names if name]
    choices = f"a number from 1 to {len(names)}" + (f", or a name: {listed(named)}" if named else "")
    if pick is None:
        raise InputError(f"{where}: it holds {len(names)} {kind}s; choose one with --pick and {choices}")
    hint = suggestion(wanted, names)
    raise InputError(f"{where}: it holds no {kind} {shown(pick)}; --pick takes {choices}{hint}")
