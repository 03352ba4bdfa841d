"""The truth: exact values of Bernstein and Bézier curves, surfaces and matrices.

Arguments may be int, float, ``Fraction``, ``Decimal``, ``mpq``, sympy rationals, NumPy scalars or strings.
A float means its exact binary value and a string means what it spells. Results are ``gmpy2.mpq``.
"""

from ._bases import BASES, basis_expressions, basis_values
from ._convert import convert
from ._curves import derivative, elevate, subdivide
from ._numbers import exact, to_float
from ._values import condition, evaluate, rational_condition, rational_evaluate

__all__ = [
    "BASES",
    "basis_expressions",
    "basis_values",
    "condition",
    "convert",
    "derivative",
    "elevate",
    "evaluate",
    "exact",
    "rational_condition",
    "rational_evaluate",
    "subdivide",
    "to_float",
]
