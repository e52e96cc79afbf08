"""What is handed to `check` and `gap`, and the verdict on it."""
