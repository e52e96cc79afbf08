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
    *,
    rules: RuleOptions,
    reading: ReadingOptions,
) -> None:
    """Audit a result or anyone's schedule.

    A schedule is a table with the columns product, machine and start. The exit status is 1 if a rule is
    broken or a claim is false.
    """
    from remanopt.audit import checking

    verdict = checking.check(
        reading.read(instance),
        file,
        **rules.keywords,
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

    console.say(f"makespan {number(audit.makespan)}, energy {number(audit.energy)}\n")
    rows = [
        [m.machine, *map(number, (m.working, m.idle, m.switching, m.total, m.switch_offs))]
        for m in audit.machines
    ]
    offs = sum(machine.switch_offs for machine in audit.machines)
    rows.append(["all machines", *map(number, (*audit.energy_by_kind.values(), audit.energy, offs))])
    console.table(["machine", "working", "idle", "switching", "energy", "switch-offs"], rows, left=1)
