"""Floating-point algorithms for Bernstein and Bézier forms, on arrays.

``c`` has shape (n+1, ...) and a result has shape ``t.shape + c.shape[1:]``. Everything is computed in
binary64. Bounds use u = 2^−53, γ_k = ku/(1−ku) and S = Σ|c_i·b_i(t)|.
"""

from ._arrays import RangeError, RoundingWarning
from ._backend import backend
from ._ball import delgado_pena, said_ball, wang_ball
from ._casteljau import (
    compensated_de_casteljau,
    de_casteljau,
    de_casteljau_with_bound,
    de_casteljau_with_relative_bound,
    rational_de_casteljau,
)
from ._eft import split, two_product, two_sum
from ._nested import compensated_horner, direct_bernstein, horner, vs

__all__ = [
    "RangeError",
    "RoundingWarning",
    "backend",
    "compensated_de_casteljau",
    "compensated_horner",
    "de_casteljau",
    "de_casteljau_with_bound",
    "de_casteljau_with_relative_bound",
    "delgado_pena",
    "direct_bernstein",
    "horner",
    "rational_de_casteljau",
    "said_ball",
    "split",
    "two_product",
    "two_sum",
    "vs",
    "wang_ball",
]


import importlib as _importlib  # noqa
import pkgutil as _pkgutil  # noqa

for _found in _pkgutil.iter_modules(__path__):
    if _found.name.startswith("_api_"):
        _module = _importlib.import_module(f"{__name__}.{_found.name}")
        globals().update({_name: getattr(_module, _name) for _name in _module.__all__})
        __all__ += _module.__all__
