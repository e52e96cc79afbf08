"""The production bee colony for general shops."""
