"""The production bee colony for line shops."""

from remanopt.schedules.features import Feature

SUPPORTS = Feature.NONE
