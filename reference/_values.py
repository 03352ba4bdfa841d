"""Exact values and condition numbers of polynomial and rational curves."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from gmpy2 import mpq, mpz

from ._bases import at, check_basis
from ._controls import by_coordinate
from ._convert import change, over_common_denominator, to_vs
from ._numbers import exact, exact_list, is_sequence

_Scalar = Callable[[list[mpq], list[mpq]], list[mpq]]


def evaluate(c: Any, t: Any, basis: str = "bernstein") -> Any:
    """Return Σ c_i·u_i(t) exactly. A sequence of t gives a list, and control points give points.

    >>> evaluate([1, 2, 5], "1/3")
    mpq(17,9)
    >>> evaluate([[0, 0], [1, 2]], [0.25, 1])
    [[mpq(1,4), mpq(1,2)], [mpq(1,1), mpq(2,1)]]
    """
    check_basis(basis)
    return _at_points(c, t, lambda scalars, points: values(scalars, points, basis))


def condition(c: Any, t: Any, basis: str = "bernstein") -> Any:
    """Return S = Σ|c_i·u_i(t)|, the absolute condition number of evaluation. Shapes as in ``evaluate``.

    >>> condition([1, -1], 0.5), evaluate([1, -1], 0.5)
    (mpq(1,1), mpq(0,1))
    """
    check_basis(basis)
    return _at_points(c, t, lambda scalars, points: _conditions(scalars, points, basis))


def rational_evaluate(c: Any, w: Any, t: Any) -> Any:
    """Return Σ w_i·c_i·b_i(t) / Σ w_i·b_i(t) exactly, for positive weights w.

    >>> rational_evaluate([0, 1], [1, 3], 0.5)
    mpq(3,4)
    """
    return _at_points(c, t, _rational(w, values))


def rational_condition(c: Any, w: Any, t: Any) -> Any:
    """Return Σ|c_i·w_i·b_i(t)| / |Σ w_i·b_i(t)|, the condition number of a rational curve."""
    return _at_points(c, t, _rational(w, _conditions, abs))


def _rational(w: Any, numerators: Callable[..., list[mpq]], finish: Callable[[mpq], mpq] = mpq) -> _Scalar:
    weights = exact_list(w, "w")
    for i, weight in enumerate(weights):
        if weight <= 0:
            raise ValueError(f"weights must be positive: w[{i}] is {weight}")

    def quotients(c: list[mpq], points: list[mpq]) -> list[mpq]:
        if len(c) != len(weights):
            raise ValueError(f"{len(weights)} weights do not match {len(c)} coefficients")
        below = values(weights, points, "bernstein")
        if 0 in below:
            raise ValueError(f"the curve has a pole at t = {points[below.index(0)]}")
        above = numerators([x * y for x, y in zip(c, weights, strict=True)], points, "bernstein")
        return [finish(x / y) for x, y in zip(above, below, strict=True)]

    return quotients


def _at_points(c: Any, t: Any, scalar: _Scalar) -> Any:
    if not is_sequence(t):
        return by_coordinate(c, lambda scalars: scalar(scalars, [exact(t)]))[0]
    t = t.tolist() if hasattr(t, "tolist") else list(t)
    if t and is_sequence(t[0]):
        return [_at_points(c, row, scalar) for row in t]
    points = exact_list(t, "t") if t else []
    return by_coordinate(c, lambda scalars: scalar(scalars, points))


def _conditions(c: list[mpq], points: list[mpq], basis: str) -> list[mpq]:
    sizes = [abs(x) for x in c]
    inside = iter(values(sizes, [t for t in points if 0 <= t <= 1], basis))  # there, no u_i is negative
    return [
        next(inside)
        if 0 <= t <= 1
        else sum(x * abs(u) for x, u in zip(sizes, at(basis, len(c) - 1, t), strict=True))
        for t in points
    ]


def values(c: list[mpq], points: list[mpq], basis: str) -> list[mpq]:
    """Evaluate in integers. The O(n²) expansion in powers of t pays only for many points."""
    n = len(c) - 1
    if basis == "power" or len(points) > 4 + n // 8:
        integers, denominator = over_common_denominator(change(c, basis, "power"))
        return [_in_powers(integers, denominator, t) for t in points]
    integers, denominator = over_common_denominator(to_vs(c, basis))
    return [
        mpq(_form(integers, t.numerator, t.denominator - t.numerator), denominator * t.denominator**n)
        for t in points
    ]


def _in_powers(a: list[mpz], denominator: mpz, t: mpq) -> mpq:
    p, q, n = t.numerator, t.denominator, len(a) - 1
    if q & (q - 1) or n > 200:
        return mpq(_form(a, p, q), denominator * q**n)
    step, shift, total = q.bit_length() - 1, 0, a[n]
    for coefficient in a[-2::-1]:
        shift += step
        total = total * p + (coefficient << shift)
    return mpq(total, denominator << shift)


def _form(a: list[mpz], x: mpz, y: mpz) -> mpz:
    """Σ a_i·x^i·y^(n−i), split in halves so that the large products are few and balanced."""
    if len(a) > 16:
        half = len(a) // 2
        return _form(a[:half], x, y) * y ** (len(a) - half) + x**half * _form(a[half:], x, y)
    total, power = a[0], mpz(1)
    for coefficient in a[1:]:
        power *= x
        total = total * y + coefficient * power
    return total
