"""The package behind the dip_lab course: ``import dip_lab as dl``.

``__init__.pyi`` lists the public names. Each is imported on first use, so that a script that only
filters an array never waits for matplotlib, ipywidgets or Numba.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
