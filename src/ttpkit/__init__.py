"""Fast solvers for the Travelling Thief Problem.

The names in `__all__` are the public interface; everything else may change. They are listed in
`__init__.pyi`, and imported on first use, so that the command line starts quickly.
"""

import lazy_loader

from ttpkit.control.clock import off_the_clock

__version__ = "0.3.0"
_import_name, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__getattr__ = off_the_clock()(_import_name)  # A user's algorithm may be the first to ask.
