"""The report as one HTML file that needs no network."""

from collections.abc import Mapping
from importlib.resources import files

import jinja2

from remanopt.common.numbers import percent_at_most
from remanopt.reports.answer import Answer
from remanopt.reports.look import COLOURS
from remanopt.reports.overlay import caveat
from remanopt.reports.packing import page_data
from remanopt.reports.scale import Scale, grouped, share
from remanopt.schedules.result import Result

_SCRIPTS = ("format", "plots", "schedule", "front", "gantt", "power", "details", "download", "main")


def render_page(results: Mapping[str, Result], scale: Scale) -> str:
    """The page for results by their labels. Every schedule on it has passed the checker."""
    answers = {label: Answer.of(result) for label, result in results.items()}
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(_part),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.globals.update(scale=scale, grouped=grouped, share=share, percent_at_most=percent_at_most)
    return environment.get_template("page.html").render(
        results=results,
        answers=answers,
        caveat=caveat(results),
        data=page_data(results, answers, scale),
        colours=COLOURS,
        style=_part("page.css"),
        plotly=files("plotly").joinpath("package_data", "plotly.min.js").read_text("utf-8"),
        scripts=[_part(f"{name}.js") for name in _SCRIPTS],
    )


def _part(name: str) -> str:
    return files("remanopt.reports").joinpath("data", name).read_text("utf-8")
