"""Proofs in very short turns, for tests that stop them and take them up again."""

from concurrent.futures import ThreadPoolExecutor
from itertools import islice

from remanopt.models.bnb.goal import ProofGoal
from remanopt.models.bnb.proving import prove
from remanopt.models.bnb.tree import Forest
from remanopt.schedules.search.pieces import END

WORK_PER_NODE = 15_000  # about, on the small shops of these tests


def prove_whole(search, turns=None, steps=3):
    """Work on the whole front for some turns of about `steps` nodes. Returns whether it is proved."""
    with ThreadPoolExecutor(search.jobs) as threads:
        forest = Forest(search, threads)
        forest.steps = steps * WORK_PER_NODE
        if search.archive.curve.is_never:
            search.archive.offer(forest.decoder.fast(range(search.grid.product_count)))
        for _ in islice(prove(forest, "whole", ProofGoal(0, END - 1)), turns):
            pass
    return search.archive.is_settled(None)


def same(a, b):
    return a.under(b) is None and b.under(a) is None
