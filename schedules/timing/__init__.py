"""The compiled timing of a given order."""
