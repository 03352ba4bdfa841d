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


import importlib as _importlib  # noqa
import pkgutil as _pkgutil  # noqa

for _found in _pkgutil.iter_modules(__path__):
    if _found.name.startswith("_api_"):
        _module = _importlib.import_module(f"{__name__}.{_found.name}")
        globals().update({_name: getattr(_module, _name) for _name in _module.__all__})
        __all__ += _module.__all__
