"""The files that hold shops: JSON, tables and benchmarks."""
