"""Correctly rounded values of curves and tensor-product surfaces."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Doubles, as_doubles, broadcast, coefficients


def _form(a: list[int], t: float) -> tuple[int, int]:
    p, q = t.as_integer_ratio()
    total, term = 0, 1
    for i, coefficient in enumerate(a):
        total = total * (q - p) + coefficient * term
        term = term * p * (len(a) - 1 - i) // (i + 1)
    return total, q ** (len(a) - 1)


def _nearest(c: Doubles, x: float, y: float) -> float:
    if not (math.isfinite(x) and math.isfinite(y)):
        return math.nan
    ratios = [[value.as_integer_ratio() for value in row] for row in c.tolist()]
    scale = max(q for row in ratios for _, q in row)
    rows = [_form([p * (scale // q) for p, q in row], y) for row in ratios]
    total, denominator = _form([value for value, _ in rows], x)
    try:
        return total / (denominator * rows[0][1] * scale)
    except OverflowError:
        return math.inf if total > 0 else -math.inf


def evaluate(c: ArrayLike, t: ArrayLike) -> Doubles:
    """Return the double nearest to Σ c_i·C(n,i)·t^i·(1−t)^(n−i), for every finite input."""
    return tensor_evaluate(coefficients(c)[None], 0.0, as_doubles(t, "t"))


def tensor_evaluate(c: ArrayLike, x: ArrayLike, y: ArrayLike) -> Doubles:
    """Return the double nearest to Σ c_ij·b_i(x)·b_j(y), for every finite input."""
    c = coefficients(c, 2)
    x, y = broadcast(x=as_doubles(x, "x"), y=as_doubles(y, "y"))
    values = np.empty(x.shape + c.shape[2:])
    for point in np.ndindex(x.shape):
        for column in np.ndindex(c.shape[2:]):
            values[point + column] = _nearest(c[(..., *column)], float(x[point]), float(y[point]))
    return values[()]
