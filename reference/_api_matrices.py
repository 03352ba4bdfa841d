"""Exact matrices."""

from ._matrices import condition_number, determinant, inverse, skeel_condition, solve
from ._neville import bidiagonal_product, is_totally_positive, negative_minor, neville
from ._spectra import eigenvalues, singular_values
from ._structured import collocation, gram, wronskian

__all__ = [
    "bidiagonal_product",
    "collocation",
    "condition_number",
    "determinant",
    "eigenvalues",
    "gram",
    "inverse",
    "is_totally_positive",
    "negative_minor",
    "neville",
    "singular_values",
    "skeel_condition",
    "solve",
    "wronskian",
]
