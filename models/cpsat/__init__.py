"""The CP-SAT interval models."""
