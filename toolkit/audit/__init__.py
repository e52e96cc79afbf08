"""`check`, `gap`, `compare` and `reference`."""
