"""The CP-SAT model of a general shop, with a file for each feature. `model.py` puts them together."""
