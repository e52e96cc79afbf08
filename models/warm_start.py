"""The known schedule of a question, as values for the models' variables."""

from itertools import pairwise

from remanopt.models.frame import COMMON, Frame
from remanopt.schedules.search.plan import Plan


class WarmStart:
    """The plan with its ends packed, up to the question's largest makespan."""

    def __init__(self, frame: Frame, plan: Plan) -> None:
        self.makespan = frame.question.high
        self.start: dict[tuple[int, int], int] = {}
        self.shift: dict[tuple[int, int], int] = {}
        self.first: dict[int, int] = {}
        self.last: dict[int, int] = {}
        self.sleep = dict.fromkeys(frame.switchable, 0)
        self.idle = dict.fromkeys(frame.idle_power, 0)
        self._rank = {} if plan.order is None else {COMMON: plan.order.argsort().tolist()}
        for machine, products in frame.products.items():
            starts = self._rank[machine] = plan.start[machine].tolist()
            sequence = sorted(products, key=starts.__getitem__)
            self.first[machine], self.last[machine] = sequence[0], sequence[-1]
            self._place(frame, machine, sequence, starts)
            if machine in self.idle:
                self._split_gaps(frame, machine, sequence)

    def before(self, sequence: int, p: int, q: int) -> bool:
        return bool(self._rank[sequence][p] < self._rank[sequence][q])

    def _place(self, frame: Frame, machine: int, sequence: list[int], starts: list[int]) -> None:
        packed = {frame.disassembly: 0, frame.assembly: self.makespan - frame.work[machine]}
        work_before = 0
        for product in sequence:
            shift = self.shift[machine, product] = packed.get(machine, starts[product] - work_before)
            self.start[machine, product] = shift + work_before
            work_before += frame.time[machine][product]

    def _split_gaps(self, frame: Frame, machine: int, sequence: list[int]) -> None:
        for product, following in pairwise(sequence):
            gap = self.shift[machine, following] - self.shift[machine, product]
            if machine in frame.cycle and gap >= frame.least_off[machine]:
                self.sleep[machine, product] = gap
            else:
                self.idle[machine] += gap
