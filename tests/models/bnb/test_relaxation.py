import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from remanopt.models.bnb import cases
from remanopt.models.bnb.partial import johnson_orders
from remanopt.models.bnb.relaxation import Relaxation, bound_lines, total_bound
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.line_grid import grid_under
from remanopt.schedules.search.pieces import END
from remanopt.schedules.timing.chain import Chains
from remanopt.schedules.timing.decoder import Decoder
from support.conventions import conventions
from support.shops import small_shops


@settings(max_examples=300)
@given(
    small_shops(products=7, lines=3, stations=4, longest=25),
    conventions(),
    st.randoms(use_true_random=False),
    st.sampled_from([1, 1, 20, 10**6]),
    st.sampled_from([cases._MOST_PRICED, 3]),
    st.sampled_from([None, 5]),
)
def test_no_node_on_the_way_to_an_order_is_bounded_above_it(shop, rules, random, slack, effort, room):
    grid, products = grid_under(shop.grid, rules), len(shop.products)
    order = np.array(random.sample(range(products), products), dtype=np.int64)
    exact = Decoder(grid, rules.switching).exact(order).curve
    goal = exact.plus(Curve.stairs([(0, slack)]))
    chains = Chains.of(grid, rules.switching)
    relaxation = Relaxation.of(chains, johnson_orders(chains, is_permutation=True), products + 1)
    limited = relaxation.cases._replace(effort=effort, zones=relaxation.cases.zones[:room])
    relaxation = relaxation._replace(cases=limited)
    is_open, flag = np.ones(products, dtype=np.int64), np.zeros(1, dtype=np.int64)
    parted, front, back, window = 0, 0, products, (0, END - 1)
    for depth in range(products):
        node = order, is_open, front, back
        window = bound_lines(relaxation, node, depth, parted, window, goal.rows, np.True_, flag)
        assert window[0] <= exact.first and exact.last <= window[1]
        assert exact.under(total_bound(relaxation.bounds[depth + 1], *window)) is None
        at_front, parted = random.random() < 0.5, front
        is_open[order[front if at_front else back - 1]] = False
        front, back = front + at_front, back - (not at_front)
