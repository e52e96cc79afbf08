"""Names in a table that differ only in letter case or spacing, such as `Lathe` and `lathe`."""

from collections.abc import Callable, Hashable, Sequence

from remanopt.common.errors import listed, shown, warn
from remanopt.instances.formats.operation_rows import Operation


def unify_spellings(operations: Sequence[Operation], where: str) -> None:
    """Give such names their most frequent spelling, unless that would say the same thing twice."""
    _unify(operations, "machine", lambda each: _folded(each.product), where)
    _unify(operations, "product", lambda each: each.machine, where)
    _unify(operations, "line", lambda each: (each.product, each.numbers.get("step", each.machine)), where)


def _unify(
    operations: Sequence[Operation], key: str, slot: Callable[[Operation], Hashable], where: str
) -> None:
    """Two spellings that fill the same `slot` are two names."""
    members: dict[str, list[Operation]] = {}
    for operation in operations:
        members.setdefault(getattr(operation, key), []).append(operation)
    groups: dict[str, list[str]] = {}
    for name in members:
        groups.setdefault(_folded(name), []).append(name)
    verdicts: dict[str, list[str]] = {}
    for spellings in (group for group in groups.values() if len(group) > 1):
        slots = [set(map(slot, members[name])) for name in spellings]
        are_one = len(set().union(*slots)) == sum(map(len, slots))
        verdict = f"one {key}" if are_one else f"different {key}s, since each has rows of its own"
        verdicts.setdefault(verdict, []).append(" and ".join(map(shown, spellings[:3])))
        if are_one:
            usual = max(spellings, key=lambda name: len(members[name]))
            for operation in (operation for name in spellings for operation in members[name]):
                setattr(operation, key, usual)
    for verdict, names in verdicts.items():
        warn(f"{where}: read as {verdict}: {listed(names)}")


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())
