"""The public look-up of best known values."""

from ttpkit.catalogue.best_known import best_known

__all__ = ["best_known"]
