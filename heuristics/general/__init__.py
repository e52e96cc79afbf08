"""The production bee colony for general shops."""

from remanopt.schedules.features import LINE_FEATURES, SHOP_FEATURES, Feature

SUPPORTS = LINE_FEATURES | SHOP_FEATURES | Feature.BREAKS | Feature.COST | Feature.KEPT | Feature.PEAK_POWER
