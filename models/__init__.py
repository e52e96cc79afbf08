"""Exact methods: MILP, CP-SAT, the ε sweep, branch and bound, lower bounds."""
