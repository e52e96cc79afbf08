"""The paper's experiments, and the optimality gaps that it could not measure."""
