"""Exact and hybrid makespan-energy scheduling for remanufacturing shops."""
