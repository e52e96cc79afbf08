"""Exact and hybrid makespan-energy scheduling for remanufacturing shops.

    shop = remanopt.read("example")
    result = remanopt.solve(shop, time_limit=10)
    schedule = result.pick()

`__init__.pyi` lists the public names. Each is imported on first use, so that start-up is quick.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__all__.remove("__version__")
