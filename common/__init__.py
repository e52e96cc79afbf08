"""What knows nothing of shops: errors, limits, numbers, units, files, the clock, compilation."""
