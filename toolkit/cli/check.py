"""`remanopt check`."""

from typing import TYPE_CHECKING, Annotated

import typer

from remanopt.cli import console, options
from remanopt.cli.reading_options import ReadingOptions
from remanopt.cli.rule_options import RuleOptions

if TYPE_CHECKING:
    from remanopt.validation.checker.audit import Audit


def check(
    instance: options.Instance,
    file: Annotated[str, typer.Argument(metavar="FILE", help="A result, a schedule, a front or orders.")],
    objectives: options.Objectives = None,
    *,
    rules: RuleOptions,
    reading: ReadingOptions,
) -> None:
    """Audit a result or anyone's schedule.

    A schedule is a table with the columns product, machine and start; for a general shop also line, step
    and mode. The exit status is 1 if a rule is broken or a claim is false.
    """
    from remanopt.audit import checking

    verdict = checking.check(
        reading.read(instance),
        file,
        **rules.keywords,
        objectives=objectives,
        encoding=reading.encoding,
    )
    count = len(verdict.audits)
    if not verdict.ok:
        console.say(f"{file}: FAILED under {verdict.rules}")
        console.say_some(verdict.violations)
    elif count:
        console.say(f"{file}: OK, {count} valid schedule{'s' * (count != 1)} under {verdict.rules}")
    else:
        console.say(f"{file}: OK, nothing impossible under {verdict.rules}")
    for note in verdict.notes:
        console.say(f"note: {note}")
    if count == len(verdict.objectives) == 1:
        _show_energy(verdict.audits[0])
    if not verdict.ok:
        raise typer.Exit(console.CHECK_FAILED)


def _show_energy(audit: "Audit") -> None:
    from remanopt.common.numbers import number

    measures = {name: getattr(audit, name) for name in ("makespan", "energy", "tardiness", "cost")}
    console.say(", ".join(f"{name} {number(value)}" for name, value in measures.items() if value is not None))
    console.say()
    sums = audit.energy_by_kind
    rows = [
        [m.machine, *(number(getattr(m, kind, 0)) for kind in (*sums, "total", "switch_offs"))]
        for m in audit.machines
    ]
    offs = sum(machine.switch_offs for machine in audit.machines)
    rows.append(["all machines", *map(number, (*sums.values(), audit.energy, offs))])
    console.table(["machine", *sums, "energy", "switch-offs"], rows, left=1)
