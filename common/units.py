"""Units of time and of power. A shop may name any unit; those listed here can also be converted."""

import re
import unicodedata
from fractions import Fraction

from remanopt.common.errors import InputError, shown


def _sizes(*groups: tuple[str, int | Fraction]) -> dict[str, Fraction]:
    return {name: Fraction(size) for names, size in groups for name in names.split()}


SECONDS = _sizes(
    ("ms millisecond milliseconds", Fraction(1, 1000)),
    ("s sec secs second seconds Sek Sekunde Sekunden 秒", 1),
    ("min mins minute minutes Minuten 分 分钟", 60),
    ("h hr hrs hour hours Std Stunde Stunden 时 小时", 3600),
    ("d day days Tag Tage 天", 86400),
)
WATTS = _sizes(
    ("mW", Fraction(1, 1000)),
    ("W watt watts 瓦", 1),
    ("kW kilowatt kilowatts 千瓦", 1000),
    ("MW megawatt megawatts", 10**6),
)
JOULES = _sizes(
    ("J", 1),
    ("kJ", 1000),
    ("MJ", 10**6),
    ("Wh", 3600),
    ("kWh 度 千瓦时", 3_600_000),
    ("MWh 兆瓦时", 3_600_000_000),
)


def is_energy(unit: str) -> bool:
    """Whether this is a unit of energy, also one such as "kWh/piece". A kWh/h is a power."""
    amount, *per = (part.replace(" ", "") for part in re.split(r"/| per ", unit.casefold()))
    return amount in map(str.casefold, JOULES) and not any(standard(part) in SECONDS for part in per)


def standard(unit: str) -> str:
    """A known unit as it is usually written; any other unit as it is."""
    plain = unicodedata.normalize("NFKC", unit).removeprefix("in ").replace(" ", "").rstrip(".")
    matches = [known for known in (*SECONDS, *WATTS) if known.casefold() == plain.casefold()]
    return matches[0] if len(matches) == 1 else unit  # only its case tells mW from MW


def is_known(unit: str) -> bool:
    """Whether the unit can be converted."""
    return standard(unit) in SECONDS or standard(unit) in WATTS


def factor(source: str, target: str) -> Fraction:
    """What a value in unit `source` is multiplied by to be in unit `target`."""
    source, target = standard(source), standard(target)
    for sizes in (SECONDS, WATTS):
        if source in sizes and target in sizes:
            return sizes[source] / sizes[target]
    if source == target:
        return Fraction(1)
    raise InputError(
        f"cannot convert {shown(source)} to {shown(target)}: "
        "the known units are ms, s, min, h and d for time, and mW, W, kW and MW for power"
    )


def exact_kwh_factor(time: str | None, power: str | None) -> Fraction | None:
    """The kWh in one unit of power × time, if both units are known."""
    seconds, watts = SECONDS.get(standard(time or "")), WATTS.get(standard(power or ""))
    return seconds * watts / 3_600_000 if seconds and watts else None


def kwh_factor(time: str | None, power: str | None) -> float | None:
    exact = exact_kwh_factor(time, power)
    return None if exact is None else float(exact)
