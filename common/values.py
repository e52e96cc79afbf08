"""What counts as a name, a duration and a power, whichever format it comes from."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from numbers import Real

import numpy as np

from remanopt.common import limits
from remanopt.common.errors import InputError, listed, shown

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"


def tidy(text: str) -> str:
    """Text without the differences that nobody sees: outer spaces, line ends, how accents are composed."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii():
        return text.strip()
    text = unicodedata.normalize("NFC", text.replace("\xa0", " "))
    return text.strip("".join(char for char in set(text) if char.isspace() or char in _INVISIBLE))


def as_name(value: object) -> str:
    """A name: any printable text that is not empty."""
    if not isinstance(value, str):
        raise InputError(f"a name must be text, not {shown(value)}")
    if len(value.strip()) > limits.NAME_LENGTH or len(name := tidy(str(value))) > limits.NAME_LENGTH:
        raise InputError(f"the name {shown(value)} is longer than {limits.NAME_LENGTH} characters")
    if not name:
        raise InputError("the name is empty")
    if _UNPRINTABLE.search(name):
        raise InputError(f"the name {shown(name)} holds a control character")
    return name


def nearest_name(text: str) -> str:
    """A valid name made from any text, such as a file's."""
    return tidy(_UNPRINTABLE.sub("?", text))[: limits.NAME_LENGTH] or "shop"


def check_distinct(names: Iterable[str], kind: str) -> None:
    """Refuse a repeated name."""
    repeated = [shown(name) for name, count in Counter(names).items() if count > 1]
    if repeated:
        raise InputError(f"repeated {kind} name {listed(repeated)}: every {kind} needs a name of its own")


def as_items(values: object) -> tuple[object, ...]:
    """The items of a list, a tuple, an array or anything else that has an order."""
    is_scalar = isinstance(values, np.ndarray) and values.ndim == 0
    if is_scalar or isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        raise InputError(f"expected a list, not {shown(values)}")
    return tuple(values)


def as_whole(value: object, what: str, least: int = 0) -> int:
    """A count or a seed."""
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not least <= value < 2**64:
        raise InputError(f"{what} must be a whole number from {least} up, not {shown(value)}")
    return int(value)


def as_duration(value: object, time_step: float | None = None) -> float:
    """A duration on the grid. With a `time_step` it is rounded up to a multiple of that."""
    if type(value) is int and time_step is None and 0 <= value <= limits.VALUE:
        return value
    number = _amount(value)
    exact = _on_grid(number)
    if time_step is not None:
        step = round(time_step * 1000)
        thousandths = math.ceil(number * 1000) if exact is None else round(exact * 1000)
        return _from_thousandths(-(-thousandths // step) * step)
    if exact is None:
        raise InputError(
            f"{number:.12g} is finer than the grid, which has three decimals: "
            "use a smaller unit of time, or round durations up with --time-step (such as --time-step 0.1)"
        )
    return exact


def as_power(value: object) -> float:
    """A power with at most three decimals."""
    number = _amount(value)
    exact = _on_grid(number)
    if exact is None:
        raise InputError(
            f"{number:.12g} has more than three decimals: round it, or use a smaller unit of power"
        )
    return exact


def as_moment(value: object) -> float:
    """A time on the grid, which may lie before 0."""
    number = value if type(value) is int else _plain_number(value)
    return -as_duration(-number) if -math.inf < number < 0 else as_duration(number)


def as_weight(value: object) -> float:
    """A weight with at most three decimals."""
    exact = _on_grid(number := _amount(value))
    if exact is None:
        raise InputError(f"{number:.12g} has more than three decimals: round it, or scale all weights up")
    return exact


def as_price(value: object) -> float:
    """A price of either sign, with all its decimals but no float noise."""
    number = value if type(value) is int else _plain_number(value)
    _amount(abs(number))
    exact = float(f"{number:.13g}")
    return int(exact) if exact.is_integer() else exact


def as_time_step(value: object) -> float | None:
    """The step that durations are rounded up to, if there is one."""
    if value is None:
        return None
    try:
        step = _on_grid(_amount(value))
    except InputError:
        step = None
    if not step:
        raise InputError(f"--time-step must be a positive multiple of 0.001, not {shown(value)}")
    return step


def _amount(value: object) -> float:
    number = value if type(value) is int or type(value) is float else _plain_number(value)
    if -1e-12 < number <= limits.VALUE:  # a formula that should give 0 can fall just below it
        return number
    if isinstance(number, float) and not math.isfinite(number):
        raise InputError(f"{number} is not a finite number")
    digits = shown(number).removesuffix(".0")
    if number < 0:
        raise InputError(f"{digits} is negative")
    raise InputError(f"{digits} is too large: the limit is {limits.VALUE:,}")


def _plain_number(value: object) -> float:
    if isinstance(value, np.floating | Decimal):
        return float(str(value))  # by its digits, so that a 32-bit 0.1 stays 0.1
    if isinstance(value, bool | np.timedelta64) or not isinstance(value, Real):
        raise InputError(f"expected a number, not {shown(value)}")
    return float(value)


def _on_grid(number: float) -> float | None:
    """The number with three decimals, if it differs from that by float noise alone."""
    if type(number) is int:
        return number
    nearest = _from_thousandths(round(number * 1000))
    noise = 1e-9 + 1e-14 * number if nearest else 1e-12
    return nearest if abs(number - nearest) <= noise else None


def _from_thousandths(count: int) -> float:
    return count / 1000 if count % 1000 else count // 1000
