"""What commands print of a result beside the best known value."""

from ttpkit.cli.best import against_best_known

__all__ = ["against_best_known"]
