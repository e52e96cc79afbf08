"""The Pyomo models, and their solvers."""
