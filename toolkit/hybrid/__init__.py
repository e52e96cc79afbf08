"""`auto`: the colony and the exact methods, taking turns on one archive."""
