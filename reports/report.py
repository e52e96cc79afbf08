"""A report on one result or several: the interactive page, or a figure."""

import os
from pathlib import Path

from remanopt.common.errors import InputError, warn
from remanopt.common.files import write_text
from remanopt.reports.overlay import Results, caveat, labelled
from remanopt.reports.scale import Scale

FIGURE_SUFFIXES = (".png", ".svg", ".pdf")


def report(
    results: Results, path: str | os.PathLike[str], *, price: float | None = None, co2: float | None = None
) -> None:
    """Write the page (.html), or a figure of the front and of the knee's Gantt chart (.png, .svg, .pdf).

    `results` is a result or the path of one, several of them, or a mapping from labels to them. With `price`
    (per kWh) and `co2` (kg per kWh), the page also gives cost and emissions.
    """
    suffix = Path(path).suffix.lower()
    if suffix not in (".html", ".htm", *FIGURE_SUFFIXES):
        raise InputError(f"{path}: the name of a report must end in .html, .png, .svg or .pdf")
    found = labelled(results)
    scale = Scale.of([point for result in found.values() for point in result.front], price, co2)
    if remark := caveat(found):
        warn(remark)
    if suffix in FIGURE_SUFFIXES:
        from remanopt.reports.plots.figure_files import save_overview

        if price is not None or co2 is not None:
            warn("a figure shows neither cost nor CO2; the .html report does")
        save_overview(found, path)
    else:
        from remanopt.reports.page import render_page

        write_text(path, render_page(found, scale))
