"""The two floating-point passes of correct rounding: their tables of coefficients, and their jobs.

Here ``c`` always has shape (m+1, n+1, columns), and a curve has m = 0.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from ._arrays import Doubles
from ._integers import binomials
from ._kernels import rounding, rounding_wide
from ._kernels.binary import exponent, last_bit
from ._kernels.eft import two_product, two_sum
from ._run import Job

_NAME = "correct rounding"
_LOW_DEGREE = 8
"""True degrees are looked for below this. A higher one would give the lattice test little to work with."""


def degree(c: Doubles) -> int:
    return c.shape[0] + c.shape[1] - 2


@lru_cache(maxsize=16)
def _weights(m: int, n: int) -> tuple[Doubles, Doubles, Any]:
    """C(m,i)·C(n,j) as (high + low)·2^k, with high in [1/2, 1]."""

    def parts(weight: int) -> tuple[float, float, int]:
        k = weight.bit_length()
        high = weight / (1 << k)
        return high, ((weight << 53) - (int(high * 2**53) << k)) / (1 << (k + 53)), k

    across = binomials(n)
    table = np.array([[parts(a * b) for b in across] for a in binomials(m)])
    return table[..., :1], table[..., 1:2], table[..., 2:].astype(np.int64)


def _weighted(c: Doubles, high: Doubles, low: Doubles) -> tuple[Doubles, Doubles]:
    product, error = two_product(c, high)
    return product, error + c * low


def _true_degrees(c: Doubles) -> Any:
    """For each column, a bound on the degree along the first axis: exact differences that vanish lower it."""
    n = len(c) - 1
    found: Any = n
    exact: Any = True
    for k in range(min(n, _LOW_DEGREE)):
        c, error = two_sum(c[1:], -c[:-1])
        exact = exact & ~error.any(axis=(0, 1))
        if not exact.any():
            break
        found = np.where(exact & ~c.any(axis=(0, 1)), np.minimum(found, k), found)
    return found


def fast_table(c: Doubles) -> Doubles:
    high, low, k = _weights(c.shape[0] - 1, c.shape[1] - 1)
    table = np.empty((5, *c.shape))
    with np.errstate(all="ignore"):  # an overflow leaves every point of its column undecided
        table[rounding.HIGH], table[rounding.LOW] = _weighted(c, np.ldexp(high, k), np.ldexp(low, k))
        bits = last_bit(np.abs(c))
        table[rounding.GRAIN] = exponent(bits.min(axis=(0, 1), where=bits > 0, initial=np.inf))
        table[rounding.X_DEGREE] = _true_degrees(c)
        table[rounding.Y_DEGREE] = _true_degrees(c.swapaxes(0, 1))
    return table


def wide_table(c: Doubles) -> Doubles:
    high, low, k = _weights(c.shape[0] - 1, c.shape[1] - 1)
    significands, exponents = np.frexp(c)
    with np.errstate(all="ignore"):
        high, low = _weighted(significands, high, low)
    return np.stack([high, low, np.where(c == 0, rounding_wide.ZERO_EXPONENT, exponents + k)])


def fast_job(c: Doubles, surface: bool, complete: Callable[..., None]) -> Job:
    """Runs on ``fast_table(c)``, without its axis of rows for a curve."""
    factor, operations = (rounding.error_factor(degree(c)),), 20 * c.shape[0] * c.shape[1] + 40
    if surface:
        return Job(_NAME, rounding.rounded_surface, operations, 3 * len(c), factor, 3, complete=complete)
    return Job(_NAME, rounding.rounded_curve, operations, None, factor, 2, complete=complete)


def wide_job(c: Doubles, complete: Callable[..., None]) -> Job:
    factor, operations = (rounding.error_factor(degree(c)),), 55 * c.shape[0] * c.shape[1] + 200
    return Job(_NAME, rounding_wide.rounded_wide, operations, 4 * len(c), factor, 3, complete=complete)
