"""CSV files and workbooks, as cells."""
