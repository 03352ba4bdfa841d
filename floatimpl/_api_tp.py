"""Linear algebra for totally positive matrices."""

from . import tp

__all__ = ["tp"]
