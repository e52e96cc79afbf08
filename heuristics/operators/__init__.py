"""Compiled searches over the orders of a line shop."""
