"""Exact and hybrid makespan-energy scheduling for remanufacturing shops.

    shop = remanopt.read("example")
    result = remanopt.solve(shop, time_limit=10)
    schedule = result.pick()

The names below are the public interface. Each is imported on first use, so that start-up is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from remanopt.auditing import check as check
    from remanopt.auditing import compare as compare
    from remanopt.auditing import gap as gap
    from remanopt.evaluating import evaluate as evaluate
    from remanopt.heuristics.colony import Colony as Colony
    from remanopt.heuristics.problem import pymoo_problem as pymoo_problem
    from remanopt.heuristics.scoring import score_orders as score_orders
    from remanopt.instances.errors import InputError as InputError
    from remanopt.instances.errors import RemanoptWarning as RemanoptWarning
    from remanopt.instances.generator import generate as generate
    from remanopt.instances.reading import read as read
    from remanopt.instances.shop import Line as Line
    from remanopt.instances.shop import Machine as Machine
    from remanopt.instances.shop import Shop as Shop
    from remanopt.instances.shop import Units as Units
    from remanopt.instances.writing import write as write
    from remanopt.models.export import export as export
    from remanopt.progress import Progress as Progress
    from remanopt.references import reference as reference
    from remanopt.reports.figures import plot_front as plot_front
    from remanopt.reports.figures import plot_gantt as plot_gantt
    from remanopt.reports.report import report as report
    from remanopt.reports.tables import write_schedule as write_schedule
    from remanopt.saving import save as save
    from remanopt.schedules.result import Result as Result
    from remanopt.schedules.result_file import read_result as read_result
    from remanopt.schedules.rules import Rules as Rules
    from remanopt.schedules.schedule import Front as Front
    from remanopt.schedules.schedule import Schedule as Schedule
    from remanopt.solving import solve as solve
    from remanopt.studies.running import study as study
    from remanopt.validation.library import stored_front as stored_front
    from remanopt.validation.library import stored_fronts as stored_fronts

_EXPORTS = {
    "auditing": ["check", "compare", "gap"],
    "evaluating": ["evaluate"],
    "heuristics.colony": ["Colony"],
    "heuristics.problem": ["pymoo_problem"],
    "heuristics.scoring": ["score_orders"],
    "instances.errors": ["InputError", "RemanoptWarning"],
    "instances.generator": ["generate"],
    "instances.reading": ["read"],
    "instances.shop": ["Line", "Machine", "Shop", "Units"],
    "instances.writing": ["write"],
    "models.export": ["export"],
    "progress": ["Progress"],
    "references": ["reference"],
    "reports.figures": ["plot_front", "plot_gantt"],
    "reports.report": ["report"],
    "reports.tables": ["write_schedule"],
    "saving": ["save"],
    "schedules.result": ["Result"],
    "schedules.result_file": ["read_result"],
    "schedules.rules": ["Rules"],
    "schedules.schedule": ["Front", "Schedule"],
    "solving": ["solve"],
    "studies.running": ["study"],
    "validation.library": ["stored_front", "stored_fronts"],
}
__all__ = [name for names in _EXPORTS.values() for name in names]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _EXPORTS.items():
            if name in names:
                return getattr(import_module(f"remanopt.{module}"), name)
        raise AttributeError(f"module 'remanopt' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
