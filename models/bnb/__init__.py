"""Branch and bound over the orders of a line shop."""
