"""A front as its orders. In that form it is small, and whoever receives it takes no schedule on trust."""

from dataclasses import dataclass
from itertools import pairwise

from remanopt.common.budget import Budget
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import START
from remanopt.schedules.timing.decoder import Decoder


@dataclass(frozen=True)
class Finds:
    """A curve, and for each order that makes it up the first and last makespan at which it does."""

    curve: Curve
    stretches: dict[tuple[int, ...], tuple[int, int]]

    @classmethod
    def of(cls, archive: Archive) -> "Finds":
        archive = archive.copy()
        curve, stretches = archive.curve, dict[tuple[int, ...], tuple[int, int]]()
        for first, end in pairwise(curve.rows[:, START].tolist()):
            if curve.owner(first) and (order := archive.source_at(first).order) is not None:
                key = tuple(order.tolist())
                stretches[key] = stretches.get(key, (first, end))[0], end - 1
        return cls(curve.owned_by(0), stretches)

    def sketch(self, archive: Archive, decoder: Decoder, budget: Budget) -> None:
        """Offer a fast timing of each order."""
        for order in self.stretches:
            if not budget.expired:
                archive.offer(decoder.fast(order, budget))

    def recover(self, archive: Archive, decoder: Decoder, budget: Budget) -> None:
        """Time each order ever more exactly, until the archive is as good as the curve was."""
        for order, stretch in self.stretches.items():
            timings = decoder.rounds(order, budget)
            while self.curve.under(archive.curve, *stretch) and not budget.expired:
                if not (timing := next(timings, None)):
                    break
                archive.offer(timing)
