"""What a solve returns."""

import math
from typing import Any

import numpy as np

from remanopt.common.errors import InputError
from remanopt.common.numbers import number
from remanopt.instances.dates import Calendar
from remanopt.schedules import summary
from remanopt.schedules.certified_front import CertifiedFront
from remanopt.schedules.objectives import measures_of
from remanopt.schedules.schedule import Schedule


class Result(CertifiedFront):
    """A front, what is proved about it, and how it was made."""

    def pick(self, *, deadline: float | None = None, budget: float | None = None) -> Schedule:
        """The thriftiest schedule within `deadline`, the fastest within an energy `budget`, or the knee.

        The knee has the least sum of both objectives, each divided by its range over the front.
        """
        if deadline is not None and budget is not None:
            raise InputError("give a deadline or an energy budget, not both")
        if deadline is not None:
            return self._within("makespan", "deadline", deadline)
        if budget is not None:
            return self._within("energy", "budget", budget)
        above_best = self.front.objectives - self.front.objectives.min(axis=0)
        ranges = above_best.max(axis=0)
        return self.front[int((above_best / np.where(ranges > 0, ranges, 1)).sum(axis=1).round(12).argmin())]

    def _within(self, objective: str, name: str, limit: float) -> Schedule:
        if math.isnan(limit):
            raise InputError(f"the {name} must be a number")
        column = ("makespan", "energy").index(objective)
        values, others = self.front.objectives[:, column], self.front.objectives[:, 1 - column]
        if values.min() <= limit:
            return self.front[int(np.where(values <= limit, others, np.inf).argmin())]
        best, possible = values.min(), min(pair[column] for pair in self.known_bound)
        if possible >= best:
            proof = "which is proved to be the least possible"
        elif possible > limit:
            proof = f"which is not proved to be the least, but none can be under {number(possible)}"
        else:
            proof = "which is not proved to be the least: a longer run may do better"
        raise InputError(
            f"no known schedule meets the {name} of {number(limit)}. "
            f"The {('shortest', 'lowest')[column]} known {objective} is {number(best)}, {proof}"
        )

    def columns(self) -> dict[str, list[Any]]:
        """The front as in front.csv: the values of each column by its name."""
        front, kwh = self.front, self.shop.units.kwh
        measures = {name: [getattr(point, name) for point in front] for name in measures_of(self.shop)}
        columns = {name: measures.pop(name) for name in ("makespan", "energy")}
        columns["avoidable_energy"] = [round(point.energy - self.energy_floor, 6) for point in front]
        columns["proved"] = [point.proved for point in front]
        if kwh:
            columns["kwh"] = [round(point.energy * kwh, 9) for point in front]
        columns |= measures
        if calendar := Calendar.of(self.shop):
            columns["done"] = [calendar.date_of(point.makespan).isoformat(" ") for point in front]
        if lines := summary.scope(self):
            columns["note"] = [" ".join(lines)] * len(front)
        return columns

    def __repr__(self) -> str:
        return f"<Result {summary.headline(self)}>"

    def _repr_html_(self) -> str:
        return summary.as_html(self)
