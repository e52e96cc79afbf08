"""A shop as tables: one of operations, or a planner's workbook."""
