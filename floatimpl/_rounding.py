"""Correctly rounded values of curves and tensor-product surfaces.

A point goes through up to three stages, and stops at the first that proves its result: the fast pass, the
wide pass, and exact integers. Which stages are tried changes the time, and never the result.
"""

from __future__ import annotations

import math
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _passes
from ._arrays import DOUBLE, Doubles, as_doubles, broadcast, coefficients
from ._backend import is_forced, should_compile
from ._integers import SHORT, nearest_values, short_curve
from ._kernels import rounding, rounding_wide
from ._run import Job, run, run_in_python

_FEW_TERMS = 200
"""Coefficients times points, up to which integers take less time than the set-up of a pass."""

_MANY_POINTS = 4096
"""Points that repay the exact conversion of a curve to Taylor's form."""


def evaluate(c: ArrayLike, t: ArrayLike) -> Doubles:
    """Return the double nearest to Σ c_i·C(n,i)·t^i·(1−t)^(n−i), for every finite input.

    Ties go to even, an exact zero is +0, and a value past the largest double is ±inf, as in IEEE 754. There
    is no condition on the degree, on the scale or on t. A t that is not finite gives NaN.

    It costs O(n) a point. The rare points that lie too near a root, or too near a midpoint between doubles,
    are redone in integers. See docs/correct-rounding.md for the proof.

    >>> evaluate([1, 2, 5], [0, 0.5, 1])
    array([1. , 2.5, 5. ])
    >>> float(evaluate([1, -3 / 4, 1 / 2, -1 / 4, 0], 0.5 + 1001 * 2.0**-53))
    -5.490260019586604e-39
    """
    if (value := _one_point(c, t)) is not None:
        return value
    return _nearest(coefficients(c)[None], _points(t, "t"))


def tensor_evaluate(c: ArrayLike, x: ArrayLike, y: ArrayLike) -> Doubles:
    """Return the double nearest to Σ c_ij·b_i(x)·b_j(y), for every finite input. x and y broadcast.

    The promise is that of ``evaluate``: the whole sum is rounded once. It costs O(mn) a point.

    >>> tensor_evaluate([[1, 2], [3, 4]], 0.5, [0, 0.1])
    array([2. , 2.1])
    """
    return _nearest(coefficients(c, 2), *broadcast(x=_points(x, "x"), y=_points(y, "y")))


def _one_point(c: Any, t: Any) -> Any:
    """A short scalar curve at one point, before any call to NumPy. None for all else, bad input included."""
    if not (isinstance(t, float) or _is_small_integer(t)):
        return None
    if type(c) is np.ndarray:
        if c.dtype != DOUBLE or c.ndim != 1 or not 0 < len(c) <= SHORT:
            return None
        c = c.tolist()
    elif type(c) not in (list, tuple) or not 0 < len(c) <= SHORT:
        return None
    else:
        for value in c:
            if type(value) is not float and not _is_small_integer(value):
                return None
    value = None if is_forced() or not math.isfinite(t) else short_curve(c, t)
    return None if value is None else np.float64(value)


def _is_small_integer(value: Any) -> bool:
    return type(value) is int and abs(value) <= 2**53


def _points(values: Any, name: str) -> Doubles:
    """A narrower type whose values are all doubles is widened later, a piece at a time."""
    narrow = type(values) is np.ndarray and values.dtype.kind in "biuf" and values.itemsize <= 4
    return values if narrow else as_doubles(values, name)


def _nearest(c: Doubles, *points: Doubles) -> Doubles:
    columns = c.reshape(*c.shape[:2], -1)
    surface, degree = len(points) == 2, _passes.degree(columns)
    exactly = partial(_complete, columns, False)
    if degree <= rounding.LARGEST_DEGREE:
        job = _passes.fast_job(columns, surface, partial(_complete, columns, True))
        if _pays(job, columns, points[0].size):
            table = _passes.fast_table(columns, not surface and points[0].size >= _MANY_POINTS)
            table = table.reshape(-1, *c.shape)
            return run(job, table if surface else table[:, 0], *points)
    elif degree <= rounding_wide.LARGEST_DEGREE:
        job = _passes.wide_job(columns, exactly)
        if _pays(job, columns, points[0].size):
            return run(job, _passes.wide_table(columns).reshape(3, *c.shape), points[0], points[-1])
    return run_in_python(partial(_complete, columns, True), c.shape[2:], *points)


def _pays(job: Job, c: Doubles, points: int, bits: float = 53) -> bool:
    """Whether a pass is likely to take less time than integers, at points with so many bits after the point."""
    if is_forced():
        return True
    if c.size * points <= _FEW_TERMS:
        return False
    # For each coefficient, a pass on NumPy costs as much as about 60 values of ordinary length in integers.
    values = points * c.shape[-1]
    return values * (1 + _passes.degree(c) * bits / 1e5) > 60 or should_compile(
        job.kernel, values, job.operations
    )


def _complete(c: Doubles, widen: bool, points: tuple[Doubles, ...], values: Doubles) -> None:
    """Replace each NaN among the values by the nearest double. ``widen`` allows the wide pass."""
    undecided = np.isnan(values)
    for column in np.flatnonzero(undecided.any(axis=0)) if values.shape[1] > 1 else [0]:
        rows = np.flatnonzero(undecided[:, column])
        x, y = points[0][rows], points[-1][rows]
        back: Any = slice(None)
        if len(rows) > 16:  # meshes repeat their points
            distinct, back = np.unique(x + 1j * y if len(points) == 2 else y, return_inverse=True)
            x, y = distinct.real, distinct.imag if len(points) == 2 else distinct
        if len(rows):
            values[rows, column] = _escalate(c[..., column : column + 1], widen, x, y)[back]


def _escalate(c: Doubles, widen: bool, x: Doubles, y: Doubles) -> Doubles:
    if (
        widen
        and c.size * len(x) > _FEW_TERMS * (not is_forced())
        and _passes.degree(c) <= rounding_wide.LARGEST_DEGREE
    ):
        job = _passes.wide_job(c, partial(_complete, c, False))
        bits = 53 + float(np.abs(np.frexp([x, y])[1]).max(axis=0).mean())
        if _pays(job, c, len(x), bits):
            return run(job, _passes.wide_table(c)[..., 0], x, y)
    return np.array(nearest_values(c[..., 0].tolist(), list(zip(x.tolist(), y.tolist(), strict=True))))
