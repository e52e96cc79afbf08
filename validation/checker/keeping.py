"""A schedule that is planned again leaves alone what had started, and starts nothing else in the past."""

from collections.abc import Callable, Iterator

import numpy as np

from remanopt.common.numbers import number
from remanopt.schedules.kept import Kept
from remanopt.validation.checker.audit import Kind, Violation
from remanopt.validation.checker.ticks import Ints, time_text, to_ticks


def not_kept(
    kept: Kept,
    first_operation: Ints,
    option: Ints,
    setup_begin: Ints,
    begin: Ints,
    violation: Callable[[Kind, int, str], Violation],
) -> Iterator[Violation]:
    """The arrays are by operation, and a product's run from its `first_operation` to the next product's."""
    table = np.array(kept.operations, dtype=float).reshape(-1, 4)
    product, place, kept_option = table[:, :3].T.astype(np.int64)
    sizes = np.diff(first_operation)
    if (
        (product < 0) | (product >= len(sizes)) | (place < 0) | (place >= sizes.take(product, mode="clip"))
    ).any():
        yield Violation("kept", "an operation is to be kept that the shop does not have")
        return
    operations, kept_begin = first_operation[product] + place, to_ticks(table[:, 3])
    for row in np.flatnonzero(begin[operations] != kept_begin).tolist():
        then, now = time_text(kept_begin[row]), time_text(begin[operations[row]])
        cause = f"had started at {then}, but is moved to {now}"
        yield violation("kept", int(operations[row]), cause)
    for operation in operations[option[operations] != kept_option].tolist():
        yield violation("kept", operation, "had started, but on another machine or in another mode")
    is_early = setup_begin < to_ticks(np.array(float(kept.moment)))
    is_early[operations] = False
    for operation in np.flatnonzero(is_early).tolist():
        what = "starts" if setup_begin[operation] == begin[operation] else "is set up"
        cause = (
            f"{what} at {time_text(setup_begin[operation])}, but the new plan begins at {number(kept.moment)}"
        )
        yield violation("kept", operation, cause)
