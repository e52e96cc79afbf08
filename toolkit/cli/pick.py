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
            "--deadline",
            metavar="T",
            help="The thriftiest that is done by then: 510, 8:30, 8.5h, or a date: '2027-01-14 18:00'.",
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
    max_tardiness: Annotated[
        str | None,
        typer.Option(
            "--max-tardiness", metavar="T", help="The thriftiest with no more tardiness: 0, 90 or 2h."
        ),
    ] = None,
    max_cost: Annotated[
        float | None,
        typer.Option("--max-cost", metavar="C", help="The fastest, or most punctual, that costs no more."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "-o",
            "--output",
            metavar="FILE",
            help="A workbook with job lists (.xlsx), a table (.csv, .tsv), the page (.html), "
            "or a Gantt chart (.png, .svg, .pdf).",
        ),
    ] = None,
    price: Price = None,
    co2: Co2 = None,
) -> None:
    """Choose one schedule: within limits on time, energy or cost, or else the knee."""
    from remanopt.reports.answer import in_lines
    from remanopt.reports.checked import checked
    from remanopt.reports.scale import Scale, has_energy
    from remanopt.schedules.result_file import read_result

    found = read_result(result)
    schedule = _chosen(found, deadline, budget, max_tardiness, max_cost)
    scale = Scale.of(found.front, price, co2)
    with failing_on_rejection():
        audit = checked(schedule)
        summary = in_lines(found, schedule, scale)
        if output:
            _write(found, schedule, output, scale)
    if not output:
        _print_operations(schedule, audit)
    if has_energy(schedule):
        _print_energies(schedule, audit, scale)
    console.say("\n".join([*summary, *([f"Wrote {output}"] if output else [])]))


def _chosen(
    result: "Result", deadline: str | None, budget: str | None, tardiness: str | None, cost: float | None
) -> "Schedule":
    from remanopt.reports.amounts import budget_of, deadline_of, duration_of
    from remanopt.reports.scale import Scale, own_energy_unit

    shop = result.shop
    with located("--deadline"):
        latest = None if deadline is None else deadline_of(deadline, shop)
    with located("--budget"):
        most = None if budget is None else budget_of(budget, shop)
    with located("--max-tardiness"):
        most_late = None if tardiness is None else duration_of(tardiness, shop)
    try:
        return result.pick(deadline=latest, budget=most, max_tardiness=most_late, max_cost=cost)
    except InputError as error:
        least = min((point.energy for point in result.front), default=0)
        if latest is None and most is not None and most < least and shop.units.kwh not in (None, 1):
            lowest = Scale.of(result.front).energy(least)
            raise InputError(
                f"{error}. These figures are in {own_energy_unit(shop)}; the lowest is about {lowest}, "
                "and a budget in kWh needs its unit, as in 250kWh"
            ) from None
        raise


def _write(result: "Result", schedule: "Schedule", path: Path, scale: "Scale") -> None:
    from remanopt.common.tables.table import SUFFIXES
    from remanopt.reports.report import FIGURE_SUFFIXES, PAGE_SUFFIXES
    from remanopt.reports.tables import write_schedule

    if path.suffix.lower() in SUFFIXES:
        write_schedule(schedule, path, price=scale.price, co2=scale.co2)
    elif path.suffix.lower() in PAGE_SUFFIXES:
        from remanopt.common.files import write_text
        from remanopt.reports.page import render_page

        write_text(path, render_page({result.method: result}, scale, result.front.index(schedule)))
    elif path.suffix.lower() in FIGURE_SUFFIXES:
        from remanopt.reports.plots.figure_files import save_gantt

        save_gantt(schedule, path)
    else:
        suffixes = ", ".join([*SUFFIXES, PAGE_SUFFIXES[0], *FIGURE_SUFFIXES])
        raise InputError(f"{path}: the name must end in one of {suffixes}")


def _print_operations(schedule: "Schedule", audit: "Audit") -> None:
    """A general shop's job lists; a line shop needs no more than its operations' times."""
    from remanopt.common.numbers import number
    from remanopt.instances.shop import Shop
    from remanopt.reports.job_lists import job_rows
    from remanopt.reports.stints import stints_of

    shop = schedule.shop
    if isinstance(shop, Shop):
        header: list[object] = ["machine", "product", "start", "end", "switch on", "switch off"]
        rows: list[list[object]] = [
            [machine.name, shop.products[own.product], own.start, own.end, own.switch_on, own.switch_off]
            for row, machine in enumerate(shop.machines)
            for own in stints_of(schedule, audit, row)
        ]
    else:
        header, *rows = job_rows(schedule, audit)
    cells = ([number(cell) if isinstance(cell, float | int) else cell or "" for cell in row] for row in rows)
    names = ("machine", "day", "product", "job", "operation")
    console.table(list(map(str, header)), cells, left=sum(name in names for name in header))
    console.say()


def _print_energies(schedule: "Schedule", audit: "Audit", scale: "Scale") -> None:
    from remanopt.reports.energy_table import energy_by_machine, energy_header
    from remanopt.reports.scale import money

    rows = [
        [name, *map(scale.digits, energies), count, *([] if cost is None else [money(cost)])]
        for name, energies, count, cost in energy_by_machine(schedule, audit)
    ]
    console.table(energy_header(schedule, scale), rows, left=1)
    console.say()
