"""What sets a problem apart from the paper's. A method or a bound handles only the features it declares."""

from enum import Flag, auto

from remanopt.common.errors import listed


class Feature(Flag):
    NONE = 0
    FREE_SEQUENCING = auto()
    ON_FROM_ZERO = auto()
    ON_UNTIL_MAKESPAN = auto()
    NO_FIRST_CYCLE = auto()
    BASE_POWER = auto()
    ROUTES = auto()
    FINER_GRID = auto()
    RELEASES = auto()
    TARDINESS = auto()
    HORIZON = auto()
    SETUPS = auto()
    BREAKS = auto()
    COST = auto()
    CONSTRAINTS = auto()
    KEPT = auto()
    PEAK_POWER = auto()


CONVENTIONS = Feature.ON_FROM_ZERO | Feature.ON_UNTIL_MAKESPAN | Feature.NO_FIRST_CYCLE | Feature.BASE_POWER
LINE_FEATURES = CONVENTIONS | Feature.FREE_SEQUENCING
"""What a line shop's grid can express."""
SHOP_FEATURES = (
    Feature.ROUTES
    | Feature.FINER_GRID
    | Feature.RELEASES
    | Feature.TARDINESS
    | Feature.HORIZON
    | Feature.SETUPS
)
"""Routes, dates and setups: what leaves the timing of given sequences a system of differences."""

_WORDS = {
    Feature.FREE_SEQUENCING: "free sequencing",
    Feature.ON_FROM_ZERO: "--on-from zero",
    Feature.ON_UNTIL_MAKESPAN: "--on-until makespan",
    Feature.NO_FIRST_CYCLE: "--no-first-cycle",
    Feature.BASE_POWER: "--base-power",
    Feature.ROUTES: "routes other than a line shop's (options, shared machines or own steps)",
    Feature.FINER_GRID: "dates that are finer than the durations",
    Feature.RELEASES: "release dates",
    Feature.TARDINESS: "tardiness as an objective",
    Feature.HORIZON: "a horizon",
    Feature.SETUPS: "setups",
    Feature.BREAKS: "breaks",
    Feature.COST: "cost as an objective",
    Feature.CONSTRAINTS: "constraints of your own",
    Feature.KEPT: "operations kept from an earlier schedule",
    Feature.PEAK_POWER: "a cap on the peak power",
}


def in_words(features: Feature) -> str:
    return listed([_WORDS[feature] for feature in features], most=len(Feature))
