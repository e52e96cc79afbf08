"""Options that several commands share, declared once as the fields of a dataclass."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import is_dataclass
from typing import Any


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """The command as typer must see it: each parameter that is a dataclass gives way to its fields."""
    declared = inspect.signature(command).parameters
    groups = {name: each.annotation for name, each in declared.items() if is_dataclass(each.annotation)}
    members = {name: inspect.signature(group).parameters for name, group in groups.items()}  # type: ignore[arg-type]
    parameters = [
        member.replace(kind=member.KEYWORD_ONLY)
        for name, each in declared.items()
        for member in (members[name].values() if name in groups else [each])
    ]

    @functools.wraps(command)
    def call(**given: Any) -> None:
        filled = {name: group(*map(given.pop, members[name])) for name, group in groups.items()}  # type: ignore[operator]
        command(**given, **filled)

    call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    call.__annotations__ = {each.name: each.annotation for each in parameters}
    return call
