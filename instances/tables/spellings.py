"""Names in a table that differ only in letter case or spacing, such as `Lathe` and `lathe`."""

from collections.abc import Callable, Collection, Hashable, Sequence

from remanopt.common.errors import listed, shown, warn
from remanopt.instances.tables.columns import plain_name
from remanopt.instances.tables.operation_rows import OperationRow


def unify_spellings(operations: Sequence[OperationRow], where: str, declared: Collection[object]) -> None:
    """Give such names their most frequent spelling, unless that would say the same thing twice.

    Spellings that other sheets have `declared` side by side stay apart.
    """
    on_lines = [each for each in operations if isinstance(each.line, str)]
    _unify(operations, "machine", lambda each: plain_name(each.product), where, declared)
    _unify(operations, "product", lambda each: each.way.machine, where, declared)
    _unify(
        on_lines,
        "line",
        lambda each: (each.product, each.way.machine if each.step is None else each.step),
        where,
        (),
    )


def _unify(
    operations: Sequence[OperationRow],
    key: str,
    slot: Callable[[OperationRow], Hashable],
    where: str,
    declared: Collection[object],
) -> None:
    """Two spellings that fill the same `slot` are two names."""

    def holder(operation: OperationRow) -> object:
        return operation.way if key == "machine" else operation

    members: dict[str, list[OperationRow]] = {}
    for operation in operations:
        members.setdefault(getattr(holder(operation), key), []).append(operation)
    groups: dict[str, list[str]] = {}
    for name in members:
        groups.setdefault(plain_name(name), []).append(name)
    verdicts: dict[str, list[str]] = {}
    for spellings in groups.values():
        if len(spellings) == 1 or all(name in declared for name in spellings):
            continue
        slots = [set(map(slot, members[name])) for name in spellings]
        are_one = len(set().union(*slots)) == sum(map(len, slots))
        verdict = f"one {key}" if are_one else f"different {key}s, since each has rows of its own"
        verdicts.setdefault(verdict, []).append(" and ".join(map(shown, spellings[:3])))
        if are_one:
            usual = max(spellings, key=lambda name: len(members[name]))
            for operation in (operation for name in spellings for operation in members[name]):
                setattr(holder(operation), key, usual)
    for verdict, names in verdicts.items():
        warn(f"{where}: read as {verdict}: {listed(names)}")
