"""Error-free transformations: Delgado (2020), Algorithms 1 to 3."""

from __future__ import annotations

from functools import singledispatch

import numpy as np

from .primitives import Number, splitter


def two_sum(a: Number, b: Number) -> tuple[Number, Number]:
    x = a + b
    z = x - a
    return x, (a - (x - z)) + (b - z)


def split(a: Number) -> tuple[Number, Number]:
    c = splitter(a) * a
    x = c - (c - a)
    return x, a - x


def dekker_product(a: Number, b: Number) -> tuple[Number, Number]:
    x = a * b
    a1, a2 = split(a)
    b1, b2 = split(b)
    return x, a2 * b2 - (((x - a1 * b1) - a2 * b1) - a1 * b2)


@singledispatch
def two_product(a: Number, b: Number) -> tuple[Number, Number]:
    """The product and its rounding error: Dekker's algorithm, or one fused multiply-add when compiled."""
    return dekker_product(a, b)


@two_product.register(np.ndarray)
def _two_product_of_arrays(a: Number, b: Number) -> tuple[Number, Number]:
    """The bits of the fused multiply-add, also outside the range where Dekker's algorithm is exact."""
    if a.dtype != np.float64:
        return dekker_product(a, b)
    try:
        with np.errstate(over="raise", under="raise"):
            x, y = dekker_product(a, b)
            return x, y + 0.0  # an exact product has the error +0, never −0
    except FloatingPointError:
        x, scaled_error, exponent = scaled_product(a, b)
        return x, np.ldexp(scaled_error, exponent)


def scaled_product(a: Number, b: Number) -> tuple[Number, Number, Number]:
    """(x, y, e) with x = fl(a·b) and a·b − x ≈ y·2^e, exactly so where x is normal. y cannot underflow."""
    (a_part, a_exponent), (b_part, b_exponent) = np.frexp(a), np.frexp(b)
    x, exponent = a * b, a_exponent + b_exponent
    high, low = dekker_product(a_part, b_part)
    return x, (high - np.ldexp(x, -exponent)) + low, exponent
