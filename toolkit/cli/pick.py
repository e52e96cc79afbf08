"""`remanopt pick`: one schedule of a result, for the shop floor."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from remanopt.cli import console
from remanopt.cli.report import Co2, Price, failing_on_rejection
from remanopt.common.errors import InputError, located

if TYPE_CHECKING:
    from remanopt.reports.scale import Scale
    from remanopt.schedules.result import Result
    from remanopt.schedules.schedule import Schedule
    from remanopt.validation.checker.audit import Audit


def pick(
    result: Annotated[
        Path, typer.Argument(metavar="RESULT", help="A result.json, or the folder that holds it.")
    ],
    deadline: Annotated[
        str | None,
        typer.Option(
            "--deadline", metavar="T", help="The thriftiest that is done by then: 510, 8:30 or 8.5h."
        ),
    ] = None,
    budget: Annotated[
        str | None,
        typer.Option(
            "--budget",
            metavar="E",
            help="The fastest within this energy: in the result's unit, or as 250kWh.",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "-o",
            "--output",
            metavar="FILE",
            help="A table (.csv, .tsv, .xlsx) or a Gantt chart (.png, .svg, .pdf).",
        ),
    ] = None,
    price: Price = None,
    co2: Co2 = None,
) -> None:
    """Choose one schedule: by deadline, by energy budget, or else the knee."""
    from remanopt.reports.answer import in_lines
    from remanopt.reports.checked import checked
    from remanopt.reports.scale import Scale, has_energy
    from remanopt.schedules.result_file import read_result

    found = read_result(result)
    scale, schedule = Scale.of(found.front, price, co2), _chosen(found, deadline, budget)
    with failing_on_rejection():
        audit = checked(schedule)
        summary = in_lines(found, schedule, scale)
    if output:
        _write(schedule, output, scale)
    else:
        _print_operations(schedule, audit)
    if has_energy(found.shop):
        _print_energies(audit, scale)
    console.say("\n".join([*summary, *([f"Wrote {output}"] if output else [])]))


def _chosen(result: "Result", deadline: str | None, budget: str | None) -> "Schedule":
    from remanopt.reports.amounts import budget_of, deadline_of
    from remanopt.reports.scale import Scale, own_energy_unit

    shop = result.shop
    with located("--deadline"):
        latest = None if deadline is None else deadline_of(deadline, shop)
    with located("--budget"):
        most = None if budget is None else budget_of(budget, shop)
    try:
        return result.pick(deadline=latest, budget=most)
    except InputError as error:
        if latest is None and shop.units.kwh not in (None, 1):
            lowest = Scale.of(result.front).energy(result.front[-1].energy)
            raise InputError(
                f"{error}. These figures are in {own_energy_unit(shop)}; the lowest is about {lowest}, "
                "and a budget in kWh needs its unit, as in 250kWh"
            ) from None
        raise


def _write(schedule: "Schedule", path: Path, scale: "Scale") -> None:
    from remanopt.common.tables.table import SUFFIXES
    from remanopt.reports.report import FIGURE_SUFFIXES
    from remanopt.reports.tables import write_schedule

    if path.suffix.lower() in SUFFIXES:
        write_schedule(schedule, path, price=scale.price, co2=scale.co2)
    elif path.suffix.lower() in FIGURE_SUFFIXES:
        from remanopt.reports.plots.figure_files import save_gantt

        save_gantt(schedule, path)
    else:
        raise InputError(f"{path}: the name must end in one of {', '.join(SUFFIXES + FIGURE_SUFFIXES)}")


def _print_operations(schedule: "Schedule", audit: "Audit") -> None:
    from remanopt.common.numbers import number
    from remanopt.reports.checked import operations

    shop = schedule.shop
    rows = [
        [machine.name, shop.products[product], *("" if time is None else number(time) for time in times)]
        for row, machine in enumerate(shop.machines)
        for product, *times in operations(schedule, audit, row)
    ]
    console.table(["machine", "product", "start", "end", "switch on", "switch off"], rows, left=2)
    console.say()


def _print_energies(audit: "Audit", scale: "Scale") -> None:
    from remanopt.reports.tables import energy_by_machine, energy_header

    rows = [[name, *map(scale.digits, energies), count] for name, energies, count in energy_by_machine(audit)]
    console.table(energy_header(scale), rows, left=1)
    console.say()
