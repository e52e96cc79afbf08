"""A report on one result or several: the interactive page, or a figure."""

import os
from pathlib import Path

from remanopt.common.errors import InputError, warn
from remanopt.common.files import write_text
from remanopt.reports.overlay import Results, caveat, labelled
from remanopt.reports.scale import Scale

PAGE_SUFFIXES = (".html", ".htm")
FIGURE_SUFFIXES = (".png", ".svg", ".pdf")


def report(
    results: Results, path: str | os.PathLike[str], *, price: float | None = None, co2: float | None = None
) -> None:
    """Write the page (.html), or a figure of the front and of the knee's Gantt chart (.png, .svg, .pdf).

    Args:
        results: A result or the path of one, several of them, or a mapping from labels to them.
        path: The file to write.
        price: Per kWh, for the page to give costs in a shop that has no prices of its own.
        co2: In kg per kWh, for the page to give emissions.
    """
    suffix = Path(path).suffix.lower()
    if suffix not in PAGE_SUFFIXES + FIGURE_SUFFIXES:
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
