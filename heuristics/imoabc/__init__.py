"""The production bee colony for line shops."""
