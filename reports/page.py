"""The report as one HTML file that needs no network."""

import math
from collections.abc import Mapping
from importlib.resources import files

import jinja2

from remanopt.common.numbers import percent_at_least, percent_at_most
from remanopt.reports.answer import Answer
from remanopt.reports.look import COLOURS
from remanopt.reports.overlay import caveat
from remanopt.reports.packing import page_data
from remanopt.reports.scale import Scale, grouped, money
from remanopt.schedules.moments import Moments
from remanopt.schedules.result import Result
from remanopt.schedules.rules import Rules
from remanopt.schedules.summary import scope, why_empty

_SCRIPTS = (
    *("format", "calendar", "plots", "schedule", "front", "gantt", "power"),
    *("jobs", "details", "download", "printing", "main"),
)


def render_page(results: Mapping[str, Result], scale: Scale, chosen: int | None = None) -> str:
    """The page for results by their labels. Every schedule on it has passed the checker.

    It opens at the first result's point `chosen`, or else at its knee.
    """
    answers = {label: Answer.of(result) for label, result in results.items()}
    environment = _environment()
    environment.globals.update(scale=scale)
    return environment.get_template("page.html").render(
        results=results,
        answers=answers,
        caveat=caveat(results),
        data=page_data(results, answers, scale) | {"chosen": chosen},
        plotly=files("plotly").joinpath("package_data", "plotly.min.js").read_text("utf-8"),
        scripts=[_part(f"{name}.js") for name in _SCRIPTS],
    )


def render_empty_page(result: Result) -> str:
    """Why a result has no schedule. It takes the place of an earlier run's report."""
    cause = " ".join([why_empty(result), *scope(result)])
    return _environment().get_template("no_schedule.html").render(name=result.shop.name, cause=cause)


def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(_part),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    helpers = (grouped, money, percent_at_least, percent_at_most, scope)
    environment.globals.update({helper.__name__: helper for helper in helpers})
    environment.globals.update(moments=Moments, convention_words=_convention_words, infinity=math.inf)
    environment.globals.update(colours=COLOURS, style=_part("page.css"))
    return environment


def _convention_words(rules: Rules) -> list[str]:
    return str(rules).split(", ")[2:]


def _part(name: str) -> str:
    return files("remanopt.reports").joinpath("data", name).read_text("utf-8")
