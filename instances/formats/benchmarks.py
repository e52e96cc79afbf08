"""The benchmark files of the scheduling literature."""

from typing import Any

from remanopt.instances.formats.flow_shop import parse_flow_shop
from remanopt.instances.general import AnyShop


def parse_benchmark(
    text: str, where: object, name: str, pick: str | int | None, time_step: float | None, layout: str | None
) -> AnyShop:
    """The shop in a text file of numbers, or the picked one of several."""
    return parse_flow_shop(text, where, name, pick, time_step)


def json_benchmark(content: Any, where: object, name: str, time_step: float | None) -> AnyShop | None:
    """The shop in parsed JSON, if that is a benchmark's and not an instance of ours."""
    return None
