"""The CP-SAT interval model. Each function after `Variables` adds one family of constraints."""

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LiteralT

from remanopt.models.frame import Frame
from remanopt.models.warm_start import WarmStart


class Variables:
    """`sleep[m, p]` is how long machine m is off after product p; `idle[m]` is the rest of its gaps."""

    def __init__(self, model: CpModel, frame: Frame) -> None:
        def whole(low: int, high: int) -> IntVar:
            return model.new_int_var(low, high, "")

        self.frame = frame
        self.makespan = whole(frame.question.low, frame.question.high)
        self.start = {(m, p): whole(*frame.start_range(m, p)) for m, p in frame.operations}
        self.choice = {key: whole(0, 1) for key in frame.choices()}
        self.shift = {(m, p): whole(*frame.shift_range(m)) for m in frame.stations for p in frame.products[m]}
        self.first_shift = {m: whole(*frame.shift_range(m)) for m in frame.products}
        self.last_shift = {m: whole(*frame.shift_range(m)) for m in frame.products}
        self.is_first = {(m, p): whole(0, 1) for m, p in frame.candidates}
        self.is_last = {(m, p): whole(0, 1) for m, p in frame.candidates}
        self.idle = {m: whole(0, most) for m, most in frame.most_idle.items()}
        self.off = {(m, p): whole(0, 1) for m, p in frame.switchable}
        self.sleep = {(m, p): whole(0, frame.slack[m]) for m, p in frame.switchable}

    def before(self, machine: int, p: int, q: int) -> LiteralT:
        """Whether p comes anywhere before q. Under permutation sequencing all machines share it."""
        sequence = self.frame.sequence_of(machine)
        return self.choice[sequence, p, q] if p < q else ~self.choice[sequence, q, p]

    def work_before(self, machine: int, product: int) -> LinearExpr:
        others = [q for q in self.frame.products[machine] if q != product]
        times = [self.frame.time[machine][q] for q in others]
        return LinearExpr.weighted_sum([self.before(machine, q, product) for q in others], times)


def one_at_a_time(model: CpModel, frame: Frame, v: Variables) -> None:
    for m, products in frame.products.items():
        model.add_no_overlap(
            model.new_fixed_size_interval_var(v.start[m, p], frame.time[m][p], "") for p in products
        )


def follow_routes(model: CpModel, frame: Frame, v: Variables) -> None:
    for m, following, p in frame.precedences:
        model.add(v.start[following, p] >= v.start[m, p] + frame.time[m][p])


def end_by_makespan(model: CpModel, frame: Frame, v: Variables) -> None:
    for m, p in frame.operations:
        if not frame.tail[m, p]:
            model.add(v.start[m, p] + frame.time[m][p] <= v.makespan)


def total_order(model: CpModel, frame: Frame, v: Variables) -> None:
    """No three products form a cycle."""
    for s, p, q, r in frame.triples():
        model.add_bool_or(~v.choice[s, p, q], ~v.choice[s, q, r], v.choice[s, p, r])
        model.add_bool_or(v.choice[s, p, q], v.choice[s, q, r], ~v.choice[s, p, r])


def pack_ends(model: CpModel, frame: Frame, v: Variables) -> None:
    """Disassembly runs without gaps from 0, and assembly without gaps up to the makespan."""
    for m in sorted(frame.products.keys() - frame.stations):
        model.add(v.first_shift[m] == (0 if m == frame.disassembly else v.makespan - frame.work[m]))
        model.add(v.last_shift[m] == v.first_shift[m])
        for p in frame.in_time(frame.products[m]):
            model.add(v.start[m, p] == v.first_shift[m] + v.work_before(m, p))


def keep_sequence(model: CpModel, frame: Frame, v: Variables) -> None:
    """Along a station's sequence the shift never falls, and rises by at least each sleep."""
    for (m, p), shift in frame.in_time(v.shift.items()):
        model.add(v.start[m, p] == shift + v.work_before(m, p))
    for m, p, q in frame.pairs(frame.stations):
        model.add(v.shift[m, q] >= v.shift[m, p] + v.sleep.get((m, p), 0)).only_enforce_if(v.before(m, p, q))


def switch_off(model: CpModel, frame: Frame, v: Variables) -> None:
    """A station sleeps only if it is switched off, and then for long enough."""
    for m, p in frame.switchable:
        model.add(v.sleep[m, p] >= frame.least_off[m] * v.off[m, p])
        model.add(v.sleep[m, p] <= frame.slack[m] * v.off[m, p])


def span_operations(model: CpModel, frame: Frame, v: Variables) -> None:
    for (m, p), shift in v.shift.items():
        model.add(v.first_shift[m] <= shift)
        model.add(v.last_shift[m] >= shift + v.sleep.get((m, p), 0))


def count_idling(model: CpModel, frame: Frame, v: Variables) -> None:
    """A station idles for its span, less its work and its sleep."""
    for m, idle in v.idle.items():
        sleep = sum(v.sleep.get((m, p), 0) for p in frame.products[m])
        model.add(idle == v.last_shift[m] - v.first_shift[m] - sleep)


def choose_first_and_last(model: CpModel, frame: Frame, v: Variables) -> None:
    machines = sorted(set(frame.twin.values()))
    for m in machines:
        model.add_exactly_one(v.is_first[m, p] for p in frame.products[m])
        model.add_exactly_one(v.is_last[m, p] for p in frame.products[m])
    for m, p, q in frame.pairs(machines):
        model.add_implication(v.is_first[m, p], v.before(m, p, q))
        model.add_implication(v.is_last[m, q], v.before(m, p, q))


def wait_for_first(model: CpModel, frame: Frame, v: Variables) -> None:
    """Redundant, for speed: a machine begins only once its first product has come through."""
    for m, products in frame.products.items():
        head = sum(frame.head[m, p] * v.is_first[frame.twin[m], p] for p in products)
        model.add(v.first_shift[m] >= head)
    for earlier, m in frame.links:
        if frame.covers(earlier, m):
            lead = sum(frame.time[earlier][p] * v.is_first[frame.twin[m], p] for p in frame.products[m])
            model.add(v.first_shift[m] >= v.first_shift[earlier] + lead)


def pass_on_last(model: CpModel, frame: Frame, v: Variables) -> None:
    """Redundant, for speed: when a machine ends, its last product has the rest of its route to go."""
    end = {m: shift + frame.work[m] for m, shift in v.last_shift.items()}
    for m, products in frame.products.items():
        tail = sum(frame.tail[m, p] * v.is_last[frame.twin[m], p] for p in products)
        model.add(v.makespan >= end[m] + tail)
    for m, later in frame.links:
        if frame.covers(later, m):
            lag = sum(frame.time[later][p] * v.is_last[frame.twin[m], p] for p in frame.products[m])
            model.add(end[later] >= end[m] + lag)


FAMILIES = (
    one_at_a_time,
    follow_routes,
    end_by_makespan,
    total_order,
    pack_ends,
    keep_sequence,
    switch_off,
    span_operations,
    count_idling,
    choose_first_and_last,
    wait_for_first,
    pass_on_last,
)


def avoidable_energy(frame: Frame, v: Variables) -> LinearExpr:
    idling = [power * v.idle[m] for m, power in frame.idle_power.items()]
    cycles = [frame.cycle[m] * off for (m, _), off in v.off.items()]
    return LinearExpr.sum(idling + cycles)


def pose_question(model: CpModel, frame: Frame, v: Variables) -> None:
    """The ε-constraint, and the excess to minimise."""
    question = frame.question
    over_ceiling = avoidable_energy(frame, v) - (frame.ceiling + frame.slope * (v.makespan - question.low))
    model.add(over_ceiling <= 0)
    model.minimize(over_ceiling if question.goal == "energy" else v.makespan - question.high)


def hint(model: CpModel, frame: Frame, v: Variables, warm: WarmStart) -> None:
    """Give every variable its value in the known schedule."""
    values = [
        (v.makespan, warm.makespan),
        *((variable, warm.start[key]) for key, variable in v.start.items()),
        *((variable, warm.before(*key)) for key, variable in v.choice.items()),
        *((variable, warm.shift[key]) for key, variable in v.shift.items()),
        *((variable, warm.shift[m, warm.first[m]]) for m, variable in v.first_shift.items()),
        *((variable, warm.shift[m, warm.last[m]]) for m, variable in v.last_shift.items()),
        *((variable, p == warm.first[m]) for (m, p), variable in v.is_first.items()),
        *((variable, p == warm.last[m]) for (m, p), variable in v.is_last.items()),
        *((variable, warm.idle[m]) for m, variable in v.idle.items()),
        *((variable, warm.sleep[key] > 0) for key, variable in v.off.items()),
        *((variable, warm.sleep[key]) for key, variable in v.sleep.items()),
    ]
    for variable, value in values:
        model.add_hint(variable, int(value))


def build(frame: Frame) -> tuple[CpModel, Variables]:
    model = CpModel()
    variables = Variables(model, frame)
    for family in FAMILIES:
        family(model, frame, variables)
    pose_question(model, frame, variables)
    if frame.question.known:
        hint(model, frame, variables, WarmStart(frame, frame.question.known))
    return model, variables
