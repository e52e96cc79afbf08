"""The independent checker, indicators, gaps and stored reference fronts."""
