"""What a solve returns."""

from datetime import date
from typing import Any

from remanopt.schedules import picking, summary
from remanopt.schedules.certified_front import CertifiedFront
from remanopt.schedules.frames import frame_of
from remanopt.schedules.moments import Moments
from remanopt.schedules.objectives import measures_of
from remanopt.schedules.schedule import Schedule, avoidable_energy


class Result(CertifiedFront):
    """A front, what is proved about it, and how it was made.

    Args:
        shop: The shop that was solved.
        rules: The rules that its schedules obey and are priced by.
        front: The schedules. It is empty if none was found.
        bound: Pairs of the objectives. Every schedule is no better in either than one of them.
        complete: Whether `front` is proved to be the whole exact front.
        method: The name of the method.
        seed: The seed of its random choices.
        seconds: How long it ran.
        stopped: Why it stopped, such as "proved", "time limit" or "infeasible".
        settings: The limits and options that were in force.
        versions: Those of the packages that made it.
        objectives: What the front trades off.
        constrained: Whether constraints were added. Proofs and the bound then hold only under them.
        kept: What re-planning kept. Proofs and the bound then hold only with that kept.
    """

    def pick(
        self,
        *,
        deadline: float | str | date | None = None,
        budget: float | None = None,
        max_tardiness: float | None = None,
        max_cost: float | None = None,
    ) -> Schedule:
        """One schedule: the thriftiest within a limit on time, else the fastest within the others.

        Without a limit it is the knee: the least sum of both objectives, each divided by its range.

        Args:
            deadline: The latest makespan. With a start date it may be a date; a bare day means its end.
            budget: The most energy, in the shop's power × time. It cannot go with a deadline.
            max_tardiness: The most tardiness; 0 asks that no order be late.
            max_cost: The most cost, where the shop has prices.
        """
        return picking.pick(self, deadline, budget, max_tardiness, max_cost)

    def to_frame(self) -> Any:
        """The front as a pandas data frame, with the columns of front.csv."""
        return frame_of(front_columns(self))

    def __repr__(self) -> str:
        return f"<Result {summary.headline(self)}>"

    def _repr_html_(self) -> str:
        return summary.as_html(self)


def front_columns(result: Result) -> dict[str, list[Any]]:
    """The values of each column of front.csv, by its name."""
    front, kwh = result.front, result.shop.units.kwh
    measures = {name: [getattr(point, name) for point in front] for name in measures_of(result.shop)}
    columns = {name: measures.pop(name) for name in ("makespan", "energy")}
    columns["avoidable_energy"] = [avoidable_energy(point, result.energy_floor) for point in front]
    columns["proved"] = [point.proved for point in front]
    if kwh:
        columns["kwh"] = [round(point.energy * kwh, 9) for point in front]
    columns |= measures
    if (moments := Moments(result.shop)).calendar:
        columns["done"] = [moments.date(point.makespan) for point in front]
    if lines := summary.scope(result):
        columns["note"] = [" ".join(lines)] * len(front)
    return columns
