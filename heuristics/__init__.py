"""IMOABC, its published form, and NSGA-II."""
