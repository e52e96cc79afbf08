"""Schedules, fronts and results, and the compiled timing of a given order."""
