"""IMOABC as published."""
