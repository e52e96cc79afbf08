"""What methods work on: curves, plans and the archive."""
