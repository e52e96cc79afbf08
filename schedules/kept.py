"""What stays as it was when a shop is planned again."""

from typing import NamedTuple


class KeptOperation(NamedTuple):
    """Numbers count from 0. A product's operations run disassembly, each line, assembly, without skips."""

    product: int
    operation: int
    option: int
    start: float


class Kept(NamedTuple):
    """Operations that had started by `moment`. Every other one, and its setup, begins then or later."""

    moment: float
    operations: tuple[KeptOperation, ...]
