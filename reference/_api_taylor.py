"""The Taylor methods and trigonometric curves."""

from ._taylor import derivative_matrix, taylor
from ._trigonometric import (
    Enclosure,
    trigonometric_basis,
    trigonometric_condition,
    trigonometric_evaluate,
    trigonometric_expressions,
)

__all__ = [
    "Enclosure",
    "derivative_matrix",
    "taylor",
    "trigonometric_basis",
    "trigonometric_condition",
    "trigonometric_evaluate",
    "trigonometric_expressions",
]
