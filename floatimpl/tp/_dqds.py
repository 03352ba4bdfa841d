"""The eigenvalues of ZᵀZ, for a bidiagonal Z given by the squares q and e of its entries."""

from __future__ import annotations

import ctypes
from functools import cache
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpfr

from ._precision import bits
from ._tables import Table

_TOP = 900
"""The largest entry is scaled to 2^900, and dqds is trusted down to 1, where no quotient can underflow."""


@cache
def _dlasq2() -> tuple[Any, Any]:
    """LAPACK's dqds, and its integer type. SciPy exports it to Cython only."""
    from scipy.linalg import cython_lapack

    capsule, api = cython_lapack.__pyx_capi__["dlasq2"], ctypes.pythonapi
    name = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", api))(capsule)
    pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", api)
    )
    function = ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 3)(pointer(capsule, name))
    return function, ctypes.c_int64 if b"int64" in name else ctypes.c_int


def spectrum(q: Table, e: Table) -> Table:
    """Wide numbers in and out, in decreasing order. Every q is positive."""
    function, integer = _dlasq2()
    order, status, z = len(q), integer(0), np.zeros(4 * len(q))
    with bits(), np.errstate(all="ignore"):
        scale = mpfr(2) ** (_TOP - gmpy2.get_exp(max([*q, *e])))
        z[0 : 2 * order : 2], z[1 : 2 * order - 1 : 2] = q * scale, e * scale
        if z[0 : 2 * order : 2].min() >= 1:
            function(ctypes.byref(integer(order)), z.ctypes.data, ctypes.byref(status))
            if status.value == 0 and z[:order].min() >= 1:
                return np.array([x / scale for x in z[:order].tolist()])
    return _bisection(list(q), [*e, 0])


def _count_below(q: list[Any], e: list[Any], shift: Any) -> int:
    """The negative pivots of ZᵀZ − shift, from the stationary qd transform, which is relatively stable."""
    count, s = 0, -shift
    for pivot, coupling in zip(q, e, strict=True):
        d = (pivot + s) or pivot / 2**80
        count += d < 0
        s = coupling * s / d - shift
    return count


def _bisection(q: list[Any], e: list[Any]) -> Table:
    """Slower than dqds, but for a spectrum of any spread."""
    with bits(80):
        high = 2 * (sum(q) + sum(e))
        low = high
        for pivot in q:  # the determinant, over a bound on the other eigenvalues
            low *= pivot / high
        found, pending = [], [(low / 2, high, 0, len(q))]
        while pending:
            low, high, first, stop = pending.pop()
            middle = gmpy2.sqrt(low * high)
            if high - low <= low / 2**56:
                found += [middle] * (stop - first)
                continue
            split = min(max(_count_below(q, e, middle), first), stop)
            pending += [
                half
                for half in ((low, middle, first, split), (middle, high, split, stop))
                if half[2] < half[3]
            ]
    return np.array(found)
