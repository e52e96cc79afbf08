"""The shop as data: types, readers, writers, the generator and built-in instances."""
