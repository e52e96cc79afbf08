"""The bees that seek only the least makespan: by tabu search, or under one order by iterated greedy."""

from remanopt.schedules.features import LINE_FEATURES, SHOP_FEATURES, Feature

SUPPORTS = (LINE_FEATURES | SHOP_FEATURES | Feature.COST) & ~Feature.TARDINESS
